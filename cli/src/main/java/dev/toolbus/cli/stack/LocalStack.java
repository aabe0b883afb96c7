package dev.toolbus.cli.stack;

import dev.toolbus.cli.client.Api;
import dev.toolbus.cli.standin.StandInServer;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The whole platform on this machine. It lives as long as this JVM, and stops in order when the JVM exits. */
public final class LocalStack {
    private final Installation installation = Installation.current();
    private final DataDir data;
    private final StackPlan plan;
    private final Consumer<String> progress;
    private final Supervisor supervisor;
    private final Memory memory;
    private final Ports ports;

    private LocalStack(DataDir data, StackPlan plan, Consumer<String> progress) throws IOException {
        this.data = data;
        this.plan = plan;
        this.progress = progress;
        this.memory = new Memory(data);
        this.ports = new Ports(memory);
        this.supervisor = new Supervisor(data, progress);
    }

    /** Returns once every service is ready. */
    public static LocalJson start(DataDir data, StackPlan plan, Consumer<String> progress)
            throws IOException, InterruptedException {
        FileChannel lock = data.lock();
        Pids.clearLeftovers(data);
        LocalStack stack = new LocalStack(data, plan, progress);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stack.stop(lock)));
        return stack.launch();
    }

    private LocalJson launch() throws IOException, InterruptedException {
        List<Integer> replicaPorts =
                IntStream.range(0, plan.replicas()).mapToObj(this::replicaPort).toList();
        List<Service> onTheJvm = Stream.concat(Stream.of(Service.ORCHESTRATOR), plan.tools().stream())
                .filter(service -> !service.isNative())
                .toList();
        boolean trusted = !System.getenv().getOrDefault("TOOLBUS_NO_BUILD", "").isEmpty();
        new Build(installation, trusted).bringUpToDate(onTheJvm, data.log("build"), progress);

        progress.accept("Starting the stack (logs: %s)".formatted(data.logs()));
        List<Program> core = new ArrayList<>();
        String kafka = plan.kafka() != null ? plan.kafka() : startKafka(core);
        Database database = plan.database() != null ? plan.database() : startPostgres();
        ServicePrograms programs = new ServicePrograms(installation, plan, kafka, database);
        String token =
                Objects.requireNonNullElseGet(System.getenv("TOOLBUS_ADMIN_TOKEN"), () -> memory.secret("admin_token"));
        for (int replica = 0; replica < plan.replicas(); replica++) {
            core.add(start(programs.orchestrator(replica, replicaPorts.get(replica), token)));
        }
        supervisor.awaitReady(core);

        // Tools come second because each needs a token of its own, which only the orchestrator can issue.
        List<String> urls = replicaPorts.stream().map(Ports::url).toList();
        Defaults defaults = new Defaults(new Api(urls, token), memory);
        List<Program> tools = new ArrayList<>();
        for (Service tool : plan.tools()) {
            tools.add(start(programs.tool(tool, ports.free(tool.processName()), urls, defaults.workerToken(tool))));
        }
        if (plan.model() != null) {
            defaults.useModel(plan.model());
        } else {
            defaults.useStandInUnlessEdited(
                    StandInServer.start(Ports.HOST, ports.free("stand-in")).url());
        }
        supervisor.awaitReady(tools);
        defaults.createAgents(plan.tools());
        return supervisor.publish(
                processes -> new LocalJson(urls.get(0), token, kafka, database.urlWithCredentials(), processes));
    }

    private int replicaPort(int replica) {
        return plan.port() == null ? ports.free("replica-" + replica) : ports.exactly(plan.port() + replica);
    }

    private String startKafka(List<Program> awaited) throws IOException {
        int port = ports.free("kafka");
        awaited.add(start(Kafka.program(data, port, ports.free("kafka-controller"))));
        return Ports.HOST + ":" + port;
    }

    /** Waits, because a service that cannot migrate its schema exits. */
    private Database startPostgres() throws IOException, InterruptedException {
        Database database = Postgres.database(ports.free("postgres"), memory.secret("database_password"));
        supervisor.awaitReady(List.of(start(new Postgres(data, installation.cache(data)).program(database))));
        return database;
    }

    private Program start(Program program) throws IOException {
        supervisor.start(program);
        return program;
    }

    private void stop(FileChannel lock) {
        try (lock) {
            supervisor.close();
        } catch (IOException e) {
            progress.accept("Could not release " + data.path() + ": " + e.getMessage());
        }
    }
}
