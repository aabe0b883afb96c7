package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.StorableJson;
import dev.toolbus.agent.loop.state.Call;
import java.util.Optional;

/** A person's say on a held call. Each call is decided once, apart from its siblings. */
final class Approvals {
    private Approvals() {}

    static Verdict decide(Transition run, Event.Decided decided) {
        Call call = run.state().call(decided.callId()).orElse(null);
        if (call == null) {
            return Verdict.UNKNOWN;
        }
        Call.Approval earlier = call.approval();
        if (earlier != null) {
            return again(call, earlier, decided);
        }
        if (!(call.progress() instanceof Call.Held)) {
            return new Verdict(
                    Verdict.Kind.CONTRARY,
                    "it is %s and does not await approval"
                            .formatted(call.status().label()));
        }
        return decided.approved() ? approve(run, call, decided) : deny(run, call, decided);
    }

    private static Verdict approve(Transition run, Call call, Event.Decided decided) {
        ObjectNode arguments = arguments(call, decided);
        Optional<String> violation = StorableJson.fault(arguments)
                .map(fault -> "they have " + fault + ".")
                .or(() -> run.schemas().violation(call.knownTool().parameters(), arguments));
        if (violation.isPresent()) {
            return new Verdict(Verdict.Kind.INVALID, violation.get());
        }
        ObjectNode edited = arguments.equals(call.arguments()) ? null : arguments;
        run.record(new Entry.CallDecided(call.id(), true, decided.by(), edited));
        return Verdict.APPLIED;
    }

    private static Verdict deny(Transition run, Call call, Event.Decided decided) {
        String reason = decided.reason() == null || decided.reason().isBlank() ? "." : ": " + decided.reason();
        run.record(new Entry.CallDecided(call.id(), false, decided.by(), null));
        run.record(Entry.CallEnded.withError(
                call.id(), CallStatus.DENIED, "A person denied this call, so it did not run" + reason));
        return Verdict.APPLIED;
    }

    private static Verdict again(Call call, Call.Approval earlier, Event.Decided decided) {
        if (earlier.approved() != decided.approved()) {
            String what = earlier.approved() ? "approved" : "denied";
            return new Verdict(Verdict.Kind.CONTRARY, "it was already %s by %s".formatted(what, earlier.by()));
        }
        if (decided.approved() && !arguments(call, decided).equals(call.arguments())) {
            return new Verdict(
                    Verdict.Kind.CONTRARY, "it was already approved with other arguments by " + earlier.by());
        }
        return Verdict.REPEATED;
    }

    /** An edit cannot change the parameters that come from state. */
    private static ObjectNode arguments(Call call, Event.Decided decided) {
        if (decided.arguments() == null) {
            return call.arguments();
        }
        ObjectNode edited = decided.arguments().deepCopy();
        for (String parameter : call.knownTool().inputsFromState().values()) {
            if (call.arguments().has(parameter)) {
                edited.set(parameter, call.arguments().get(parameter));
            } else {
                edited.remove(parameter);
            }
        }
        return edited;
    }
}
