package dev.toolbus.agent.runs;

import dev.toolbus.agent.engine.live.Delta;
import dev.toolbus.agent.engine.live.LiveStep;
import dev.toolbus.agent.engine.live.Subscriber;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.state.Milestone;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.subscription.BackPressureStrategy;
import io.smallrye.mutiny.subscription.MultiEmitter;
import org.jspecify.annotations.Nullable;

/**
 * One client's events. It has no queue, only a position in the run's milestones and in the reply that is arriving, so
 * a slow reader costs no memory. Text that a reader was too slow or too far away for is sent before its message.
 */
final class EventFeed implements Subscriber {
    private final EngineThread thread;
    /** Messages up to here were stored before the client came, and have no deltas. */
    private final int past;

    private final StringBuilder textSent = new StringBuilder();
    private int milestonesSent;
    private int deltasSent;
    private boolean restartOwed;
    private boolean done;
    private @Nullable RunState state;
    private @Nullable LiveStep live;
    private @Nullable Throwable dismissal;
    private @Nullable MultiEmitter<? super RunEvent> reader;

    EventFeed(EngineThread thread, int lastEventId, int past) {
        this.thread = thread;
        this.milestonesSent = lastEventId;
        this.past = past;
    }

    /** A client that resumes inside a step may hold some of its deltas, and is about to get them all. */
    void resumeIn(RunState run) {
        if (milestonesSent < 0 || milestonesSent > past) {
            throw Refusal.invalid(
                    "Last-Event-ID",
                    "Last-Event-ID is %d, but the run has %d events. Send the id of the last one that you received."
                            .formatted(milestonesSent, past));
        }
        restartOwed = milestonesSent > 0 && milestonesSent == past && run.isAsking(run.ask());
    }

    Multi<RunEvent> events() {
        return Multi.createFrom()
                .emitter(
                        emitter -> {
                            emitter.onRequest(more -> thread.later(this::send))
                                    .onTermination(() -> thread.later(() -> done = true));
                            thread.later(() -> {
                                reader = emitter;
                                send();
                            });
                        },
                        BackPressureStrategy.ERROR);
    }

    @Override
    public void see(RunState latest, @Nullable LiveStep arriving) {
        state = latest;
        if (arriving != null && (live == null || arriving.ask() != live.ask())) {
            send();
            restartOwed |= live != null && live.anchor() == arriving.anchor() && milestonesSent == arriving.anchor();
            live = arriving;
            deltasSent = 0;
        }
        send();
    }

    @Override
    public void dismiss(Throwable why) {
        dismissal = why;
        send();
    }

    /** Until it has sent its last event, its run stays in the engine, where its memory is counted. */
    @Override
    public boolean isDone() {
        return done || (reader == null && state != null && state.hasEnded());
    }

    @Override
    public boolean wantsDeltas() {
        return true;
    }

    private void send() {
        if (reader == null || done) {
            return;
        }
        RunEvent next;
        while (state != null && reader.requested() > 0 && (next = next(state)) != null) {
            reader.emit(next);
        }
        if (state != null
                && state.hasEnded()
                && milestonesSent == state.milestones().size()) {
            done = true;
            reader.complete();
        } else if (dismissal != null) {
            done = true;
            state = null;
            reader.fail(dismissal);
        }
    }

    private @Nullable RunEvent next(RunState run) {
        if (restartOwed) {
            restartOwed = false;
            return heard(new Delta.Restarted());
        }
        if (live != null
                && live.anchor() == milestonesSent
                && deltasSent < live.deltas().size()) {
            return heard(live.deltas().get(deltasSent++));
        }
        if (milestonesSent >= run.milestones().size()) {
            return null;
        }
        Milestone milestone = run.milestones().get(milestonesSent);
        String missed = milestonesSent >= past ? textMissed(milestone) : "";
        if (!missed.isEmpty()) {
            return heard(new Delta.Text(missed));
        }
        textSent.setLength(0);
        return RunEvent.stored(++milestonesSent, milestone, run);
    }

    private String textMissed(Milestone milestone) {
        if (milestone instanceof Milestone.Said said && said.message() instanceof Message.Assistant reply) {
            String sent = textSent.toString();
            return reply.text().startsWith(sent) ? reply.text().substring(sent.length()) : "";
        }
        return "";
    }

    private RunEvent heard(Delta delta) {
        if (delta instanceof Delta.Text text) {
            textSent.append(text.text());
        } else if (delta instanceof Delta.Restarted) {
            textSent.setLength(0);
        }
        return RunEvent.live(delta);
    }
}
