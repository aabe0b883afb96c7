package dev.toolbus.agent.engine.cluster;

import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.RunIndex;
import dev.toolbus.agent.engine.UnreadableRun;
import dev.toolbus.agent.engine.commands.ChildRuns;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.journal.Usage;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;

/** Does for a run that has ended and cannot be read what its last commands would have done. */
@Singleton
public class UnreadableOrphans {
    private final Engine engine;
    private final RunIndex index;
    private final Outbox outbox;

    public UnreadableOrphans(Engine engine, RunIndex index, Outbox outbox) {
        this.engine = engine;
        this.index = index;
        this.outbox = outbox;
    }

    /** If any of it fails, the run stays an orphan and is swept again. */
    Future<Void> tellOthers(UnreadableRun.Facts run) {
        return Future.all(cancelChildren(run.id()), wakeNextTurn(run.id()), tellParent(run))
                .compose(told -> outbox.clear(run.id()));
    }

    private Future<?> cancelChildren(UUID id) {
        return index.openChildren(id)
                .compose(children ->
                        Future.all(children.stream().map(engine::cancel).toList()));
    }

    /** A queued run that is recovered looks again for the run ahead of it. */
    private Future<?> wakeNextTurn(UUID id) {
        return index.openRunAfter(id)
                .compose(next ->
                        next.isEmpty() ? Future.succeededFuture() : engine.deliver(next.get(), new Event.Recovered()));
    }

    private Future<?> tellParent(UnreadableRun.Facts child) {
        UUID parentId = child.parentId();
        if (parentId == null) {
            return Future.succeededFuture();
        }
        Ending ending = child.status() == RunStatus.CANCELLED
                ? Ending.cancelled()
                : Ending.failed("Its run ended, but cannot be read.");
        return index.isOpen(parentId)
                .compose(open -> !open
                        ? Future.succeededFuture()
                        : engine.deliver(
                                parentId,
                                parent -> new Event.ChildReported(
                                        callOf(child.id(), parent), 0, List.of(), ending, Usage.NONE)));
    }

    /** No call has an empty id, so a parent that has moved on ignores the report. */
    private static String callOf(UUID childId, RunState parent) {
        return parent.latestCalls().stream()
                .filter(call ->
                        call.startedChild() && ChildRuns.idOf(parent, call).equals(childId))
                .map(Call::id)
                .findFirst()
                .orElse("");
    }
}
