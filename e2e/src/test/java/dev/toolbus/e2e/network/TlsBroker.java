package dev.toolbus.e2e.network;

import static dev.toolbus.e2e.harness.Eventually.eventually;

import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Processes;
import dev.toolbus.e2e.harness.ToolProcess;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A broker as hosted ones are: its clients need TLS, and a password by SASL PLAIN. */
final class TlsBroker implements AutoCloseable {
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required";
    private static final String SETTINGS = """
            process.roles=broker,controller
            node.id=1
            listeners=CLIENT://127.0.0.1:%1$d,BROKER://127.0.0.1:%2$d,CONTROLLER://127.0.0.1:%3$d
            listener.security.protocol.map=CLIENT:SASL_SSL,BROKER:PLAINTEXT,CONTROLLER:PLAINTEXT
            inter.broker.listener.name=BROKER
            controller.listener.names=CONTROLLER
            controller.quorum.voters=1@127.0.0.1:%3$d
            listener.name.client.sasl.enabled.mechanisms=PLAIN
            listener.name.client.plain.sasl.jaas.config=%4$s user_toolbus="s3cret";
            ssl.keystore.location=%5$s
            ssl.keystore.password=%6$s
            offsets.topic.replication.factor=1
            offsets.topic.num.partitions=1
            group.initial.rebalance.delay.ms=0
            log.cleaner.dedupe.buffer.size=4194304
            log.dirs=%7$s
            """;

    private final int port = Loopback.freePorts();
    private final Certificate certificate;
    private final Process process;

    TlsBroker(Certificate certificate) throws IOException {
        Command.buildCli();
        this.certificate = certificate;
        Path folder = Command.scratch("broker");
        Path data = folder.resolve("data");
        Path settings = Files.writeString(
                folder.resolve("settings"),
                SETTINGS.formatted(port, port + 1, port + 2, LOGIN, certificate.store(), Certificate.PASSWORD, data));
        this.process = Processes.serve(
                List.of(
                        ToolProcess.JAVA,
                        "-Xmx384m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                        "-cp",
                        Command.PROJECT.resolve("cli/target/toolbus-cli.jar").toString(),
                        "dev.toolbus.cli.stack.KafkaMain",
                        settings.toString(),
                        data.toString()),
                folder.resolve("log"));
        eventually()
                .ignoreException(ConnectException.class)
                .untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
    }

    String address() {
        return "127.0.0.1:" + port;
    }

    Map<String, String> clientEnvironment() {
        return Map.of(
                "KAFKA_SECURITY_PROTOCOL",
                "SASL_SSL",
                "KAFKA_SASL_MECHANISM",
                "PLAIN",
                "KAFKA_SASL_JAAS_CONFIG",
                LOGIN + " username=\"toolbus\" password=\"s3cret\";",
                "KAFKA_SSL_TRUSTSTORE_LOCATION",
                certificate.store().toString(),
                "KAFKA_SSL_TRUSTSTORE_PASSWORD",
                Certificate.PASSWORD);
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
