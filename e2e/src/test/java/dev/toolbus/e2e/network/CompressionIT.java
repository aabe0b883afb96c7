package dev.toolbus.e2e.network;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.FakeOpenMeteo;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.record.FileRecords;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The broker compresses a tool's calls, and the tool its results. An executable must be built for each codec. */
@Tag("long")
class CompressionIT {
    private final Stack stack = Stack.shared();
    private final Api api = stack.api();

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "lz4", "snappy", "zstd"})
    void aCallAndItsResultTravelCompressed(String codec) throws Exception {
        String service = Names.unique(codec);
        String calls = "toolbus.calls." + service;
        try (Loopback weather = new Loopback(new FakeOpenMeteo());
                ToolProcess tool = new ToolProcess(
                                stack,
                                ToolProcess.quarkus("tool-weather"),
                                service,
                                Map.of(
                                        "KAFKA_COMPRESSION_TYPE", codec,
                                        "WEATHER_GEOCODING_URL", weather.url(),
                                        "WEATHER_FORECAST_URL", weather.url()))
                        .awaitReady()) {
            compress(calls, codec);

            // The broker takes up the setting a moment later.
            eventually().until(() -> {
                JsonNode call = api.call(service, "get_current_weather", json("{location: 'Kraków'}"));
                assertThat(call.at("/output/place/name").asText()).as(tool::log).isEqualTo("Kraków");
                return storedCodecs(calls).contains(codec);
            });
            assertThat(storedCodecs("toolbus.results")).contains(codec);
        }
    }

    private void compress(String topic, String codec) throws Exception {
        try (Admin kafka = Admin.create(Map.of("bootstrap.servers", stack.kafka()))) {
            var change = new AlterConfigOp(new ConfigEntry("compression.type", codec), AlterConfigOp.OpType.SET);
            kafka.incrementalAlterConfigs(Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(change)))
                    .all()
                    .get();
        }
    }

    /** From the broker's files, since a consumer does not tell. */
    private Set<String> storedCodecs(String topic) throws IOException {
        Set<String> codecs = new HashSet<>();
        try (Stream<Path> segments = Files.find(
                stack.data().resolve("kafka"),
                3,
                (file, attributes) -> file.toString().matches(".*/\\Q" + topic + "\\E-\\d+/\\d+\\.log"))) {
            for (Path segment : segments.toList()) {
                FileRecords records = FileRecords.open(segment.toFile(), false);
                records.batches().forEach(batch -> codecs.add(batch.compressionType().name));
                records.closeHandlers();
            }
        }
        return codecs;
    }
}
