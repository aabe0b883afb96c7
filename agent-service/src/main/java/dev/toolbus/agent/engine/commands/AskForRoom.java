package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Inbox;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.RunIds;
import dev.toolbus.agent.engine.RunIndex;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.engine.room.OpenRunLimits;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Lets a run start more children than the one that has its own place. Those that get no room wait, as calls that have
 * not been sent, and the loop asks again when a sibling ends.
 */
@Singleton
public class AskForRoom {
    private final ChildRuns children;
    private final TreeBudgets budgets;
    private final OpenRunLimits limits;
    private final RunIndex index;
    private final RunMemory memory;
    private final int maxOpenChildren;
    /** By the run at the top of a tree. Its parents ask one after another, so that each counts the others' children. */
    private final Map<UUID, Future<Void>> lastInTree = new HashMap<>();

    public AskForRoom(
            ChildRuns children,
            TreeBudgets budgets,
            OpenRunLimits limits,
            RunIndex index,
            RunMemory memory,
            RunConfig config) {
        this.children = children;
        this.budgets = budgets;
        this.limits = limits;
        this.index = index;
        this.memory = memory;
        this.maxOpenChildren = config.maxOpenChildren();
    }

    Future<Void> ask(int wanted, RunState parent, Inbox inbox) {
        UUID root = parent.start().rootId();
        Future<Void> granted = lastInTree
                .getOrDefault(root, Future.succeededFuture())
                .compose(earlier -> children.started(parent.start().id()))
                .compose(started -> roomInTree(parent))
                .compose(room -> grant((int) Math.min(wanted, room), parent, inbox));
        Future<Void> over = granted.otherwiseEmpty();
        lastInTree.put(root, over);
        over.onComplete(done -> lastInTree.remove(root, over));
        return granted;
    }

    private Future<Long> roomInTree(RunState parent) {
        return index.countOpenBelow(parent.start().rootId())
                .compose(open -> budgets.stepsLeftBelow(parent).map(steps -> Math.min(steps, maxOpenChildren) - open));
    }

    private Future<Void> grant(int wanted, RunState parent, Inbox inbox) {
        String team = parent.start().team();
        if (wanted <= 0 || !memory.admits(team, 0)) {
            return Future.succeededFuture();
        }
        // A child's id depends on when its call is sent, so these stand in for them.
        List<UUID> places = Stream.generate(RunIds::next).limit(wanted).toList();
        return limits.admit(
                        team,
                        places,
                        room -> inbox.deliver(latest -> new Event.RoomGranted(room))
                                .compose(sent -> children.started(parent.start().id())))
                .recover(failure ->
                        Refusal.isOverLimit(failure) ? Future.succeededFuture() : Future.failedFuture(failure));
    }
}
