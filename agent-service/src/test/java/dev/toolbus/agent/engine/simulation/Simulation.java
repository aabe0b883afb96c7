package dev.toolbus.agent.engine.simulation;

/** One history: clients work while faults strike, the faults stop, the engines settle, and the audit looks. */
final class Simulation {
    /** What has not settled by then is stuck. */
    private static final int PATIENCE_MS = 90_000;

    private static final int LOOK_MS = 250;

    final World world;
    final Scenario scenario;
    final Wiring wiring;
    final Tables tables;
    final Replicas replicas;
    final Broker broker;
    final Tools tools;
    final Clients clients;
    private final Invariants invariants;
    private final Faults faults;

    private Simulation(World world, Wiring wiring) {
        this.world = world;
        this.wiring = wiring;
        scenario = Scenario.draw(world);
        tables = new Tables(world);
        replicas = new Replicas(world, name -> new Node(name, this));
        broker = new Broker(world, replicas);
        tools = new Tools(world, broker, replicas);
        clients = new Clients(world, tables, replicas);
        faults = new Faults(world, scenario, tables, replicas);
        invariants = new Invariants(world, scenario, tables, faults);
    }

    static World play(long seed, Wiring wiring, boolean tracing) {
        World world = new World(seed, tracing);
        EngineLog log = new EngineLog(world);
        try {
            new Simulation(world, wiring).play();
        } finally {
            log.close();
        }
        return world;
    }

    private void play() {
        world.log("%s", scenario);
        tables.onWrite = (lease, run) -> {
            invariants.checkWrite(run);
            replicas.all().forEach(invariants::checkMemory);
            replicas.announce(lease, run.id());
        };
        for (int i = 0; i < scenario.replicas(); i++) {
            replicas.start();
        }
        clients.schedule(scenario);
        faults.schedule();
        world.runFor(Scenario.BUSY_MS);
        while (!isSettled() && world.now() < World.START + PATIENCE_MS) {
            world.runFor(LOOK_MS);
        }
        new Audit(this).run();
    }

    private boolean isSettled() {
        return broker.isEmpty()
                && tables.runs.stream()
                        .allMatch(run ->
                                !run.isOpen() && run.holders.isEmpty() && (run.kept.isEmpty() || run.unreadableForGood))
                && replicas.all().stream()
                        .allMatch(node ->
                                node.engine.size() == 0 && node.memory.total() == 0 && node.prompts.total() == 0);
    }
}
