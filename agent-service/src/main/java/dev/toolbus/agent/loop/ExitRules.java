package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.ResultText;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Step;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Whether a run ends once every call of its latest step has a result. The first rule that applies decides. */
final class ExitRules {
    private ExitRules() {}

    static Optional<Ending> after(RunState run, long now) {
        Step step = run.steps().get(run.steps().size() - 1);
        if (step.isText() && step.objection() == null) {
            return Optional.of(Ending.completed(Ending.TEXT, step.message().text()));
        }
        return toolError(run).or(() -> exitTool(run)).or(() -> limit(run, now).map(reason -> stopped(run, reason)));
    }

    /** A run that a limit stops has no answer but what the model said last. */
    static Ending stopped(RunState run, String reason) {
        List<Step> steps = run.steps();
        String said =
                steps.isEmpty() ? "" : steps.get(steps.size() - 1).message().text();
        return Ending.completed(reason, said.isBlank() ? null : said);
    }

    /** The call that fails the run. A direct call has no model to tell, so it must succeed. */
    static Optional<Call> fatalCall(RunState run) {
        boolean direct = run.start().directCall() != null;
        if (!direct && !run.plan().failOnToolError()) {
            return Optional.empty();
        }
        return run.latestCalls().stream()
                .filter(call -> call.status().isError() || (direct && call.status() == CallStatus.DENIED))
                .findFirst();
    }

    private static Optional<Ending> toolError(RunState run) {
        return fatalCall(run)
                .map(call -> Ending.failed("The call of %s ended as %s: %s"
                        .formatted(call.name(), call.status().label(), call.error())));
    }

    /** For a run that has answered: the output of the tool that it ended on, if it did end on one. */
    static Optional<JsonNode> exitOutput(RunState run) {
        return exits(run).stream().findFirst().map(call -> ResultText.shown(call.knownTool(), call.output()));
    }

    private static List<Call> exits(RunState run) {
        boolean direct = run.start().directCall() != null;
        return run.latestCalls().stream()
                .filter(call -> direct || (call.tool() != null && call.tool().exits()))
                .toList();
    }

    private static Optional<Ending> exitTool(RunState run) {
        List<Call> exits = exits(run);
        if (exits.isEmpty() || exits.stream().anyMatch(call -> call.status() != CallStatus.SUCCEEDED)) {
            return Optional.empty();
        }
        Optional<Call> forClient = exits.stream().filter(Call::isForClient).findFirst();
        return Optional.of(forClient.map(call -> handOver(run, call)).orElseGet(() -> exitOn(exits.get(0))));
    }

    /** The client has the result to give, so the output is what the model said beside its calls. */
    private static Ending handOver(RunState run, Call call) {
        return stopped(run, Ending.TOOL + call.name());
    }

    private static Ending exitOn(Call call) {
        return Ending.completed(Ending.TOOL + call.name(), ResultText.output(call));
    }

    private static Optional<String> limit(RunState run, long now) {
        if (Budgets.isOutOfTime(run, now)) {
            return Optional.of("timeout");
        }
        Optional<String> spent = Budgets.spent(run);
        if (spent.isPresent()) {
            return spent;
        }
        if (run.steps().size() >= run.plan().limits().maxSteps()) {
            return Optional.of("max_steps");
        }
        return isRepeating(run) ? Optional.of("repeating") : Optional.empty();
    }

    private static boolean isRepeating(RunState run) {
        List<Step> steps = run.steps();
        int allowed = run.plan().limits().repeatedSteps();
        List<Call> latest = run.latestCalls();
        if (allowed < 2 || steps.size() < allowed || latest.isEmpty()) {
            return false;
        }
        return steps.subList(steps.size() - allowed, steps.size() - 1).stream()
                .allMatch(step -> step.calls().size() == latest.size()
                        && step.calls().stream().allMatch(call -> hasTwin(call, latest))
                        && latest.stream().allMatch(call -> hasTwin(call, step.calls())));
    }

    private static boolean hasTwin(Call call, List<Call> others) {
        return others.stream()
                .anyMatch(other -> call.asked().name().equals(other.asked().name())
                        && call.asked().arguments().equals(other.asked().arguments())
                        && call.output().equals(other.output())
                        && Objects.equals(call.stored(), other.stored())
                        && Objects.equals(call.error(), other.error()));
    }
}
