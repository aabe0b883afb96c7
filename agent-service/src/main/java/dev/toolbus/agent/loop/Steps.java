package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.AttemptStatus;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.journal.StorableJson;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The cycle of a run: ask the model, release its calls, and when all have ended, end or ask again. */
final class Steps {
    private Steps() {}

    static Verdict begin(Transition run) {
        if (run.state().status() != RunStatus.QUEUED) {
            return Verdict.LATE;
        }
        run.record(new Entry.Began());
        Message.Call direct = run.state().start().directCall();
        if (direct == null) {
            run.command(new Command.AskModel(run.state().ask()));
        } else {
            run.record(
                    new Entry.StepTaken(new Message.Assistant("", List.of(direct), null), 0, 0, 0, null, null, null));
            proceed(run);
        }
        return Verdict.APPLIED;
    }

    static Verdict take(Transition run, Event.ModelReplied replied) {
        if (!run.state().isAsking(replied.ask())) {
            return Verdict.LATE;
        }
        Reply reply = storable(replied.reply());
        List<Message.Call> calls = reply.calls().stream()
                .map(call -> new Message.Call(call.id(), call.name(), call.arguments(), call.echo()))
                .toList();
        run.record(new Entry.StepTaken(
                new Message.Assistant(reply.text(), calls, storable(reply.echo())),
                reply.tokens().input(),
                reply.tokens().output(),
                reply.tokens().cachedInput(),
                replied.cost(),
                replied.model().equals(run.plan().model()) ? null : replied.model(),
                Answers.objection(run, reply)));
        if (calls.isEmpty() && reply.finish() != Reply.Finish.COMPLETE) {
            // Asked again, the model would stop at the same place.
            return Endings.end(
                    run, ExitRules.stopped(run.state(), reply.finish().name().toLowerCase(Locale.ROOT)));
        }
        for (int index = 0; index < calls.size(); index++) {
            ProposedCall call = reply.calls().get(index);
            Sending.objection(run.plan(), call, index)
                    .ifPresent(why -> run.record(Entry.CallEnded.withError(call.id(), CallStatus.INVALID, why)));
        }
        proceed(run);
        return Verdict.APPLIED;
    }

    static Verdict retry(Transition run, Event.AttemptFailed failed) {
        return recordIfAsking(run, failed.ask(), new Entry.AttemptFailed(failed.error()));
    }

    static Verdict retry(Transition run, Event.AttemptBegan began) {
        return recordIfAsking(run, began.ask(), new Entry.AttemptBegan(began.model()));
    }

    private static Verdict recordIfAsking(Transition run, int ask, Entry entry) {
        if (!run.state().isAsking(ask)) {
            return Verdict.LATE;
        }
        run.record(entry);
        return Verdict.APPLIED;
    }

    static Verdict fail(Transition run, Event.ModelFailed failed) {
        return run.state().isAsking(failed.ask())
                ? Endings.end(run, Ending.failed(failed.reason()), AttemptStatus.FAILED)
                : Verdict.LATE;
    }

    static Verdict stop(Transition run, Event.BudgetSpent spent) {
        return run.state().isAsking(spent.ask())
                ? Endings.end(run, ExitRules.stopped(run.state(), spent.exitReason()))
                : Verdict.LATE;
    }

    static Verdict startChildren(Transition run, Event.RoomGranted room) {
        if (run.state().isCalling()) {
            Sending.releaseReadyCalls(run, room.children());
            endOrAsk(run);
        }
        return run.changed() ? Verdict.APPLIED : Verdict.LATE;
    }

    /** Follows every change to the latest step. */
    static void proceed(Transition run) {
        if (run.state().hasEnded()) {
            return;
        }
        int waiting = Sending.releaseReadyCalls(run, 0);
        endOrAsk(run);
        if (waiting > 0 && !run.state().hasEnded()) {
            run.command(new Command.AskForRoom(waiting));
        }
    }

    private static void endOrAsk(Transition run) {
        Optional<Ending> ending = run.limits().passedBy(run.state()).map(Ending::failed);
        if (ending.isEmpty() && run.state().isCalling()) {
            return;
        }
        ending.or(() -> ExitRules.after(run.state(), run.now()))
                .ifPresentOrElse(
                        how -> Endings.end(run, how),
                        () -> run.command(new Command.AskModel(run.state().ask())));
    }

    /** Arguments that could not be read back are left out, and their call is refused with the cause. */
    private static Reply storable(Reply reply) {
        List<ProposedCall> calls = new ArrayList<>();
        for (ProposedCall call : reply.calls()) {
            String fault = StorableJson.fault(call.arguments()).orElse(null);
            calls.add(new ProposedCall(
                    call.id(),
                    call.name(),
                    fault == null ? call.arguments() : Json.object(),
                    fault == null
                            ? call.problem()
                            : "The arguments have %s. Call it again without that.".formatted(fault),
                    storable(call.echo())));
        }
        return reply.withCalls(calls);
    }

    private static @Nullable ObjectNode storable(@Nullable ObjectNode echo) {
        return StorableJson.fault(echo).isPresent() ? null : echo;
    }
}
