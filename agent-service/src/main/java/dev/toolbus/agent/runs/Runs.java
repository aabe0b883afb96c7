package dev.toolbus.agent.runs;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.live.Waiter;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.store.journal.RunSummary;
import dev.toolbus.agent.threads.EngineThread;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Starts, reads and follows runs for every front door. A client that goes away cancels nothing. */
@Singleton
public class Runs {
    private final EngineThread thread;
    private final Starter starter;
    private final Engine active;
    private final RunLookup lookup;
    private final DeltaRelay relay;

    Runs(EngineThread thread, Starter starter, Engine active, RunLookup lookup, DeltaRelay relay) {
        this.thread = thread;
        this.starter = starter;
        this.active = active;
        this.lookup = lookup;
        this.relay = relay;
    }

    /** Answers as soon as the run is stored. */
    public Uni<Run> startInBackground(NewRun run) {
        return thread.call(() -> starter.start(run, null)).map(Run::of);
    }

    /** Answers once the run has ended or awaits approval. */
    public Uni<Run> startAndWait(NewRun run) {
        Waiter waiter = new Waiter(state -> state.hasEnded() || state.status() == RunStatus.AWAITING_APPROVAL);
        return thread.call(() -> starter.start(run, waiter).compose(started -> waiter.reached()))
                .onCancellation()
                .invoke(() -> thread.later(waiter::leave))
                .map(Run::of);
    }

    /** The run of a {@link NewRuns#directCall}, as its one call. */
    public Uni<ToolCall> call(NewRun directCall) {
        return startAndWait(directCall).map(run -> run.toolCalls().get(0));
    }

    /** Refusals come before the stream, which is for one subscriber and ends after {@code run.finished}. */
    public Uni<Multi<RunEvent>> startAndStream(NewRun run) {
        EventFeed feed = new EventFeed(thread, 0, 0);
        return thread.call(() -> starter.start(run, feed).map(started -> streamed(started, feed)));
    }

    /** The stored events after {@code lastEventId}, or from the first if that is 0, and then the live ones. */
    public Uni<Multi<RunEvent>> events(Caller caller, String id, int lastEventId) {
        return thread.call(() -> lookup.visible(caller, id).map(run -> {
            EventFeed feed = new EventFeed(thread, lastEventId, run.milestones().size());
            feed.resumeIn(run);
            active.subscribe(run.start().id(), feed);
            return streamed(run, feed);
        }));
    }

    public Uni<Run> get(Caller caller, String id) {
        return thread.call(() -> lookup.visible(caller, id)).map(Run::of);
    }

    public Uni<Page<RunSummary>> list(
            Caller caller,
            @Nullable String agent,
            @Nullable RunStatus status,
            @Nullable String conversationId,
            Slice slice) {
        UUID conversation = conversationId == null ? null : Conversations.id(conversationId);
        return thread.call(() -> lookup.list(caller, agent, status, conversation, false, slice));
    }

    private Multi<RunEvent> streamed(RunState run, EventFeed feed) {
        if (!run.hasEnded()) {
            relay.want(List.of(run.start().id()));
        }
        return feed.events();
    }
}
