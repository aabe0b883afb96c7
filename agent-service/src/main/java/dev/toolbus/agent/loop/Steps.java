package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.RunStatus;
import java.util.List;
import java.util.Optional;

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
            run.record(new Entry.StepTaken(new Message.Assistant("", List.of(direct), null), 0, 0));
            proceed(run);
        }
        return Verdict.APPLIED;
    }

    static Verdict take(Transition run, Event.ModelReplied replied) {
        if (!run.state().isAsking(replied.ask())) {
            return Verdict.LATE;
        }
        Reply reply = replied.reply();
        List<Message.Call> calls = reply.calls().stream()
                .map(call -> new Message.Call(call.id(), call.name(), call.arguments(), call.echo()))
                .toList();
        Message.Assistant message = new Message.Assistant(reply.text(), calls, reply.echo());
        run.record(new Entry.StepTaken(message, reply.inputTokens(), reply.outputTokens()));
        for (int index = 0; index < calls.size(); index++) {
            ProposedCall call = reply.calls().get(index);
            Sending.objection(run.plan(), call, index)
                    .ifPresent(why -> run.record(Entry.CallEnded.withError(call.id(), CallStatus.INVALID, why)));
        }
        proceed(run);
        return Verdict.APPLIED;
    }

    static Verdict fail(Transition run, Event.ModelFailed failed) {
        return run.state().isAsking(failed.ask()) ? Endings.end(run, Ending.failed(failed.reason())) : Verdict.LATE;
    }

    /** Follows every change to the latest step. */
    static void proceed(Transition run) {
        if (run.state().hasEnded()) {
            return;
        }
        Sending.releaseReadyCalls(run);
        if (run.state().isCalling()) {
            return;
        }
        Optional<Ending> ending = ExitRules.after(run.state(), run.now());
        if (ending.isPresent()) {
            Endings.end(run, ending.get());
        } else {
            run.command(new Command.AskModel(run.state().ask()));
        }
    }
}
