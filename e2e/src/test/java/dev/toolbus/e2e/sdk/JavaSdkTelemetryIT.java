package dev.toolbus.e2e.sdk;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class JavaSdkTelemetryIT {
    private final Stack stack = Stack.shared();
    private final String service = Names.unique("traced");
    private final List<String> exports = new CopyOnWriteArrayList<>();

    @Test
    void aCallIsASpanOfItsCallersTraceAndItsLogLinesNameIt() {
        try (Loopback collector = collector();
                ToolProcess worker = worker(collector);
                Wire wire = new Wire(stack.kafka(), service)) {
            JsonNode call = wire.call("fail", json("{how: 'crash'}"));
            wire.send(call);
            String[] sent = Wire.TRACEPARENT.split("-", -1);
            byte[] header =
                    wire.resultRecord(call).headers().lastHeader("traceparent").value();
            String[] returned = new String(header, ISO_8859_1).split("-", -1);

            assertThat(returned[1]).isEqualTo(sent[1]);
            assertThat(returned[2]).isNotEqualTo(sent[2]);
            eventually()
                    .untilAsserted(() -> assertThat(String.join("", exports))
                            .contains("execute_tool fail", raw(sent[1]), raw(sent[2]), raw(returned[2]))
                            .doesNotContain("crash", "internal detail"));
            assertThat(worker.log().lines().filter(line -> line.contains("internal detail")))
                    .singleElement()
                    .satisfies(line -> assertThat(Json.parse(line).path("mdc").toString())
                            .contains(call.path("run_id").asText(), "call_0"));
        }
    }

    private Loopback collector() {
        return new Loopback(exchange -> {
            exports.add(new String(exchange.getRequestBody().readAllBytes(), ISO_8859_1));
            Loopback.reply(exchange, 200, "application/x-protobuf", "");
        });
    }

    private ToolProcess worker(Loopback collector) {
        Map<String, String> environment = Map.of(
                "OTEL_EXPORTER_OTLP_ENDPOINT", collector.url(),
                "OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf",
                "QUARKUS_OTEL_BSP_SCHEDULE_DELAY", "100ms",
                "QUARKUS_LOG_CONSOLE_JSON_ENABLED", "true",
                "CONFORMANCE_JOURNAL", Journal.create().file().toString());
        return new ToolProcess(stack, ToolProcess.quarkus("e2e/workers/java"), service, environment).awaitReady();
    }

    /** Protobuf carries ids as bytes. */
    private static String raw(String hex) {
        return new String(HexFormat.of().parseHex(hex), ISO_8859_1);
    }
}
