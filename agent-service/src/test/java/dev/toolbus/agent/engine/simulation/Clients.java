package dev.toolbus.agent.engine.simulation;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.live.Waiter;
import dev.toolbus.agent.engine.simulation.Broker.CallKey;
import dev.toolbus.agent.engine.simulation.Tables.RunRow;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.journal.WaitingApproval;
import dev.toolbus.agent.loop.state.RunState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/** The people: they start, watch, approve, deny and cancel runs, and remember what they were told. */
final class Clients {
    private static final List<String> AGENTS = List.of(
            "clerk", "clerk", "clerk", "clerk", "clerk", "clerk", "hasty", "manager", "director", "thrifty", "miser");
    private static final int GREEDY_RUNS = 14;

    final List<UUID> accepted = new ArrayList<>();

    /** The modest team's small runs, accepted or not, with the time at which each was asked for. */
    final Map<UUID, Long> probes = new LinkedHashMap<>();

    /** How each run stood when a cancel of it was first acknowledged. */
    final Map<UUID, RunState> cancelled = new LinkedHashMap<>();

    final Set<CallKey> approvalsGiven = new HashSet<>();
    final Set<CallKey> denied = new HashSet<>();

    private final World world;
    private final Tables tables;
    private final Replicas replicas;
    private final List<UUID> conversations = new ArrayList<>();
    private int ids;

    Clients(World world, Tables tables, Replicas replicas) {
        this.world = world;
        this.tables = tables;
        this.replicas = replicas;
    }

    void schedule(Scenario scenario) {
        if (scenario.crowded()) {
            times(GREEDY_RUNS, 300, () -> start(Agents.BUSY_TEAM, "hoarder", nextId()));
        } else {
            times(world.between(2, 4), world.pick(List.of(300, Scenario.BUSY_MS / 2)), this::startAny);
        }
        times(
                scenario.isCalm() ? 3 : 1,
                1200,
                () -> probes.put(start(Agents.MODEST_TEAM, "probe", nextId()), world.now()));
        world.every(200, this::attend);
    }

    private void times(int count, int withinMs, Runnable action) {
        for (int i = 0; i < count; i++) {
            world.after(world.between(20, withinMs), action);
        }
    }

    private UUID nextId() {
        return new UUID(0, ++ids);
    }

    private void startAny() {
        if (conversations.isEmpty() || world.chance(0.5)) {
            conversations.add(nextId());
        }
        UUID id = start(Agents.BUSY_TEAM, world.pick(AGENTS), world.pick(conversations));
        if (world.chance(0.25)) {
            world.after(
                    world.between(10, world.pick(List.of(150, 1500))),
                    () -> tables.find(id)
                            .ifPresent(run -> cancel(
                                    world.chance(0.8)
                                            ? run
                                            : world.pick(run.tree(any -> true).toList()))));
        }
    }

    /** A client that waits keeps its run in memory, so one that is never told of the end shows as a leak. */
    private UUID start(String team, String agent, UUID conversationId) {
        UUID id = nextId();
        Waiter waiter = world.chance(0.3) ? new Waiter(RunState::hasEnded) : null;
        replicas.request(node -> node.start(id, conversationId, team, Agents.plan(agent), waiter))
                .onSuccess(created -> created.ifPresent(run -> accepted.add(id)));
        return id;
    }

    private void cancel(RunRow run) {
        world.log("a client cancels %s", run);
        replicas.request(node -> node.engine.cancel(run.id())).onSuccess(answer -> {
            world.note(Occurrence.CANCELLED, run);
            cancelled.putIfAbsent(run.id(), run.latest);
        });
    }

    /** People see only the approvals that have reached the top of a tree, and give up on what nobody can read. */
    private void attend() {
        for (RunRow run : tables.runs) {
            if (!run.isOpen()) {
                continue;
            }
            if (run.unreadableForGood && world.chance(0.2)) {
                cancel(run);
            } else if (run.start.parent() == null) {
                for (WaitingApproval held : run.latest.approvals()) {
                    // Nobody, one person, or two who may disagree.
                    for (int people = world.between(0, 2); people > 0; people--) {
                        decide(run, held);
                    }
                }
            }
        }
    }

    private void decide(RunRow root, WaitingApproval held) {
        CallKey key = new CallKey(held.runId(), held.callId());
        boolean approves = world.chance(0.7);
        ObjectNode edited = null;
        if (approves) {
            approvalsGiven.add(key);
        }
        if (approves && world.chance(0.3)) {
            edited = held.arguments().deepCopy().put(world.pick(List.of("n", "customer", "note")), "edited");
        }
        Event decided = new Event.Decided(held.callId(), approves, edited, null, "a person");
        replicas.request(node -> node.engine.deliver(held.runId(), decided)).onSuccess(outcome -> {
            if (outcome.verdict().stands() && approves) {
                world.note(root.id().equals(held.runId()) ? Occurrence.APPROVED : Occurrence.APPROVED_IN_CHILD, key);
            } else if (outcome.verdict().stands()) {
                world.note(Occurrence.DENIED, key);
                denied.add(key);
            }
        });
    }
}
