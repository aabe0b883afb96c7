package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.Capacity;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.cluster.Eviction;
import dev.toolbus.agent.engine.cluster.Lease;
import dev.toolbus.agent.engine.cluster.Replica;
import dev.toolbus.agent.engine.cluster.Sweeper;
import dev.toolbus.agent.engine.cluster.UnreadableOrphans;
import dev.toolbus.agent.engine.commands.AskForRoom;
import dev.toolbus.agent.engine.commands.AskModel;
import dev.toolbus.agent.engine.commands.ChildRuns;
import dev.toolbus.agent.engine.commands.CommandRouter;
import dev.toolbus.agent.engine.commands.SendCall;
import dev.toolbus.agent.engine.commands.TreeBudgets;
import dev.toolbus.agent.engine.commands.Turns;
import dev.toolbus.agent.engine.live.Subscriber;
import dev.toolbus.agent.engine.memory.PromptMemory;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.engine.results.LargeOutputs;
import dev.toolbus.agent.engine.results.ResultDelivery;
import dev.toolbus.agent.engine.room.OpenRunLimits;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.schema.SchemaValidator;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One orchestrator process: the real engine, wired as CDI would wire it, over the simulated ports. */
final class Node {
    private static final SchemaValidator SCHEMAS = new SchemaValidator();

    final VirtualScheduler scheduler;
    final Engine engine;
    final Replica replica;
    final RunMemory memory;
    final PromptMemory prompts;
    final Broker.Intake intake;

    /** It hears of no write before this time. */
    long deafUntil;

    private final String name;
    private final World world;
    private final InMemoryIndex index;
    private final OpenRunLimits limits;
    private final Lease lease;
    private final Capacity capacity;
    private boolean joined;

    Node(String name, Simulation simulation) {
        this.name = name;
        world = simulation.world;
        Scenario config = simulation.scenario;
        Tables tables = simulation.tables;
        scheduler = new VirtualScheduler(world);
        memory = new RunMemory(config.heap());
        prompts = new PromptMemory(config.heap());

        Connection database = new Connection(world, tables, scheduler);
        Journal journal = simulation.wiring.journal(
                new InMemoryJournal(world, tables, database, scheduler, memory, config), tables);
        InMemoryCluster cluster = new InMemoryCluster(world, tables, database);
        InMemoryResults stored = new InMemoryResults(world, tables, database);
        index = new InMemoryIndex(tables, database);
        Agents agents = new Agents(config);

        lease = new Lease(cluster, scheduler, config);
        limits = new OpenRunLimits(scheduler, index, agents, config);
        TreeBudgets budgets = new TreeBudgets(index);
        ChildRuns children = new ChildRuns(agents, journal, index);
        CommandRouter commands = new CommandRouter(
                new AskModel(
                        scheduler,
                        new RandomModel(world, scheduler),
                        journal,
                        stored,
                        lease,
                        agents,
                        budgets,
                        prompts,
                        config),
                new SendCall(scheduler, agents, simulation.broker.producer(scheduler, simulation.tools), children),
                children,
                new AskForRoom(children, budgets, limits, index, memory, config),
                new Turns(index));
        engine = new Engine(SCHEMAS, scheduler, journal, lease, commands, (run, entries, at) -> {}, memory, config);

        ResultDelivery results = new ResultDelivery(
                scheduler, engine, new LargeOutputs(scheduler, engine, stored, lease, memory, config), stored);
        intake = simulation.wiring.intake(results::take);
        capacity = new Capacity(engine, config);
        UnreadableOrphans unreadable = new UnreadableOrphans(engine, index, cluster);
        Sweeper sweeper =
                new Sweeper(engine, scheduler, cluster, lease, agents, capacity, memory, stored, results, unreadable);
        replica =
                new Replica(scheduler, lease, engine, sweeper, new Eviction(engine, scheduler, cluster, lease, memory));
    }

    Future<Void> join() {
        return replica.join().onSuccess(leased -> joined = true);
    }

    /** The way in from outside. A process that dies never answers. */
    <T> Future<T> call(Supplier<Future<T>> work) {
        return scheduler.pause(0).compose(entered -> work.get());
    }

    /** Admits and stores a run as {@code Admission} and {@code Starter} do. Empty if a rival took its turn. */
    Future<Optional<RunState>> start(
            UUID id, UUID conversationId, String team, Plan plan, @Nullable Subscriber subscriber) {
        if (!lease.isValid()) {
            throw Refusal.unavailable("PostgreSQL is away.");
        }
        if (!memory.admits(team, 0)) {
            world.note(Occurrence.NO_MEMORY_FOR_RUN, id);
            throw RunMemory.noRoom(team);
        }
        List<Message> input = List.of(new Message.User("Go."));
        return limits.admit(
                        team,
                        List.of(id),
                        room -> index.nextTurn(conversationId)
                                .map(turn -> new RunStart(
                                        id,
                                        conversationId,
                                        turn,
                                        team,
                                        plan.agent(),
                                        input,
                                        Agents.USER,
                                        Json.object(),
                                        ToolChoice.AUTO,
                                        null,
                                        null,
                                        null,
                                        null))
                                .compose(start -> engine.create(plan, start, null, subscriber)))
                .onFailure(refused -> world.count(Occurrence.ACTIVE_RUNS_REFUSED, Refusal.isOverLimit(refused)));
    }

    boolean isServing() {
        return joined && scheduler.isRunning() && !replica.isDraining();
    }

    boolean hasRoom() {
        return capacity.hasRoom();
    }

    /** A megabyte is more than a small heap has, so it is refused there while the team's overdraft is out. */
    boolean hasOverdraft() {
        RunMemory.Allotment trial = memory.allot();
        try {
            trial.require(Agents.BUSY_TEAM, 1 << 20);
            return false;
        } catch (Refusal refused) {
            return true;
        } finally {
            trial.release();
        }
    }

    @Override
    public String toString() {
        return name + " (lease " + lease.id() + ")";
    }
}
