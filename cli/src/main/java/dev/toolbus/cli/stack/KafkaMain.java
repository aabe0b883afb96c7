package dev.toolbus.cli.stack;

import java.nio.file.Files;
import java.nio.file.Path;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;

/** Formats the broker's folder if it is new, then runs the broker: one JVM where Kafka's own scripts start two. */
public final class KafkaMain {
    private KafkaMain() {}

    /** Takes the settings file and the data folder. */
    public static void main(String[] arguments) {
        String settings = arguments[0];
        if (!Files.exists(Path.of(arguments[1], "meta.properties"))) {
            String[] format = {"format", "--config", settings, "--cluster-id=" + Uuid.randomUuid()};
            StorageTool.execute(format, System.out);
        }
        kafka.Kafka.main(new String[] {settings});
    }
}
