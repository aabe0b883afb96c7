package dev.toolbus.e2e.harness;

import static dev.toolbus.e2e.harness.Eventually.eventually;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.Uuid;

/**
 * Three brokers that are also the controllers. Every record is kept three times, and needs two copies to be accepted.
 */
public final class KafkaCluster implements AutoCloseable {
    public static final int BROKERS = 3;

    private static final String SETTINGS = """
            process.roles=broker,controller
            node.id=%d
            listeners=PLAINTEXT://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d
            controller.listener.names=CONTROLLER
            controller.quorum.voters=%s
            log.dirs=%s
            default.replication.factor=3
            min.insync.replicas=2
            auto.create.topics.enable=false
            offsets.topic.num.partitions=3
            group.initial.rebalance.delay.ms=0
            # Shorter than a pause, so that a paused broker's partitions move.
            broker.session.timeout.ms=6000
            broker.heartbeat.interval.ms=500
            num.network.threads=2
            num.io.threads=2
            log.cleaner.dedupe.buffer.size=4194304
            """;

    private final Path folder = Command.scratch("kafka");
    private final int port = Loopback.freePorts();
    private final List<Process> brokers = new ArrayList<>();

    public KafkaCluster() {
        Command.buildCli();
        String cluster = "--cluster-id=" + Uuid.randomUuid();
        String voters = IntStream.range(0, BROKERS)
                .mapToObj(node -> node + "@127.0.0.1:" + (port + BROKERS + node))
                .collect(Collectors.joining(","));
        for (int node = 0; node < BROKERS; node++) {
            Path file = settings(node);
            String text = SETTINGS.formatted(
                    node, port + node, port + BROKERS + node, voters, folder.resolve("data-" + node));
            Unchecked.get(() -> Files.writeString(file, text));
            Processes.await(
                    java(node, "kafka.tools.StorageTool", "format", "--config", file.toString(), cluster), log(node));
        }
        IntStream.range(0, BROKERS).mapToObj(this::start).forEach(brokers::add);
        awaitInSync();
    }

    public String addresses() {
        return IntStream.range(0, BROKERS)
                .mapToObj(node -> "127.0.0.1:" + (port + node))
                .collect(Collectors.joining(","));
    }

    public long pid(int node) {
        return brokers.get(node).pid();
    }

    /** SIGKILL. Returns when a successor has been started, which is not yet ready. */
    public void restart(int node) {
        Processes.kill(brokers.get(node));
        brokers.set(node, start(node));
    }

    /** Waits until every broker answers and has all of every partition. */
    public void awaitInSync() {
        for (String broker : addresses().split(",", -1)) {
            try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker))) {
                eventually().ignoreExceptions().until(() -> isInSync(admin));
            }
        }
    }

    @Override
    public void close() {
        brokers.forEach(Processes::kill);
    }

    private static boolean isInSync(Admin admin) throws Exception {
        var topics = admin.listTopics(new ListTopicsOptions().listInternal(true))
                .names()
                .get();
        return admin.describeCluster().nodes().get().size() == BROKERS
                && admin.describeTopics(topics).allTopicNames().get().values().stream()
                        .flatMap(topic -> topic.partitions().stream())
                        .allMatch(partition -> partition.isr().size() == BROKERS);
    }

    private Process start(int node) {
        return java(node, "kafka.Kafka", settings(node).toString());
    }

    private Process java(int node, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                ToolProcess.JAVA,
                "-Xmx384m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "-cp",
                Command.PROJECT.resolve("cli/target/toolbus-cli.jar").toString()));
        command.addAll(List.of(arguments));
        return Processes.serve(command, log(node));
    }

    private Path settings(int node) {
        return folder.resolve(node + ".properties");
    }

    private Path log(int node) {
        return folder.resolve(node + ".log");
    }
}
