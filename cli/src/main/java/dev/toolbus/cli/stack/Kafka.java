package dev.toolbus.cli.stack;

import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Resources;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;

/** The local broker: Apache Kafka in a JVM of its own, from this command's class path. */
final class Kafka {
    private Kafka() {}

    static Program program(DataDir data, int port, int controllerPort) throws IOException {
        String address = Ports.HOST + ":" + port;
        String controller = Ports.HOST + ":" + controllerPort;
        Path folder = data.path().resolve("kafka");
        if (folder.toString().contains(",")) {
            throw new Failure("Kafka cannot keep data in %s, whose path has a comma. Choose another --data.", folder);
        }
        Properties settings = new Properties();
        settings.load(new StringReader(Resources.text("kafka.properties")));
        settings.setProperty("listeners", "PLAINTEXT://%s,CONTROLLER://%s".formatted(address, controller));
        settings.setProperty("controller.quorum.voters", "1@" + controller);
        settings.setProperty("log.dirs", folder.toString());
        Path file = data.path().resolve("kafka.properties");
        try (OutputStream out = Files.newOutputStream(file)) {
            settings.store(out, "Written at each start");
        }
        String url = "kafka://" + address;
        return new Program(
                "kafka",
                Program.Tier.STORAGE,
                url,
                Jvm.command(
                        "kafka",
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                        "-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info",
                        "-Dorg.slf4j.simpleLogger.showDateTime=true",
                        "-Dorg.slf4j.simpleLogger.dateTimeFormat=yyyy-MM-dd HH:mm:ss,SSS",
                        "-cp",
                        Path.of(System.getProperty("java.class.path"))
                                .toAbsolutePath()
                                .toString(),
                        KafkaMain.class.getName(),
                        file.toString(),
                        folder.toString()),
                Map.of(),
                () -> Probes.isReady(url),
                "TERM");
    }
}
