package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Step;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Whether what the model said may stand as the run's answer. If not, the model is told why, and asked again. */
final class Answers {
    static final int MAX_CORRECTIONS = 3;

    private static final String UNSENT_CALL = """
            Your reply holds what looks like a call of %s, but no call was made and nothing has happened. If you meant \
            to make it, write it now in exactly the form that your instructions give, with no code fence. If you did \
            not, give your answer again.""";
    private static final String MISFIT = """
            Your answer %s Reply again with only the JSON, mended so that it fits the schema.""";

    private Answers() {}

    /** For a reply that has not been recorded yet. Null if it stands, or is no answer at all. */
    static @Nullable String objection(Transition run, Reply reply) {
        if (!reply.calls().isEmpty() || reply.text().isBlank() || reply.finish() != Reply.Finish.COMPLETE) {
            return null;
        }
        int corrections = withdrawn(run.state()).size();
        if (reply.unsentCall() != null && corrections == 0) {
            return UNSENT_CALL.formatted(reply.unsentCall());
        }
        ObjectNode schema = run.plan().outputSchema();
        String fault = schema == null || corrections == MAX_CORRECTIONS
                ? null
                : TypedAnswer.read(reply.text(), schema, run.schemas()).fault();
        return fault == null ? null : MISFIT.formatted(fault);
    }

    /** The replies that were objected to since the model last made a call, oldest first. */
    static List<Step> withdrawn(RunState run) {
        List<Step> steps = run.steps();
        int from = steps.size();
        while (from > 0 && steps.get(from - 1).calls().isEmpty()) {
            from--;
        }
        return steps.subList(from, steps.size()).stream()
                .filter(step -> step.objection() != null)
                .toList();
    }

    /** With an output schema, a run completes only with a result that fits it, or to hand calls to its client. */
    static Ending withResult(Transition run, Ending ending) {
        ObjectNode schema = run.plan().outputSchema();
        if (schema == null || ending.status() != RunStatus.COMPLETED) {
            return ending;
        }
        if (!ending.answers()) {
            String error = "The run was stopped (%s) before it had an answer that fits output_schema."
                    .formatted(ending.exitReason());
            return new Ending(RunStatus.FAILED, ending.exitReason(), ending.output(), error, null);
        }
        if (run.state().latestCalls().stream().anyMatch(Call::isForClient)) {
            return ending;
        }
        String output = Objects.requireNonNull(ending.output());
        TypedAnswer answer = ExitRules.exitOutput(run.state())
                .map(value -> TypedAnswer.of(value, schema, run.schemas()))
                .orElseGet(() -> TypedAnswer.read(output, schema, run.schemas()));
        return answer.fault() == null
                ? new Ending(RunStatus.COMPLETED, ending.exitReason(), output, null, answer.value())
                : new Ending(
                        RunStatus.FAILED,
                        null,
                        output,
                        "The run has no result for its output_schema. Its answer " + answer.fault(),
                        null);
    }
}
