package dev.toolbus.e2e.doors;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** Runs e2e/clients, which use the official {@code openai} and {@code mcp} packages. */
class OfficialClientsIT {
    @Test
    void thePythonClientsWork() throws IOException, InterruptedException {
        Api api = Stack.shared().api();
        try (RawWorker shop = new RawWorker(Stack.shared())
                        .tool("menu", call -> Map.of("pizza", "Margherita"))
                        .tool(json("{name: 'refund', approval: true}"), call -> "refunded")
                        .start();
                ScriptedModel model = new ScriptedModel(api).always(OfficialClientsIT::reply)) {
            Path output = Command.scratch("clients").resolve("out");
            ProcessBuilder pytest = new ProcessBuilder(
                            ToolProcess.python(), "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", "clients")
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile());
            Map<String, String> env = pytest.environment();
            env.putAll(Map.of("TOOLBUS_URL", api.url(), "TOOLBUS_TOKEN", api.token(), "SERVICE", shop.service()));
            env.putAll(Map.of("AGENT", model.agent(json("{tools: [%s]}", shop.service())), "no_proxy", "*"));

            Process process = pytest.start();
            if (!process.waitFor(5, TimeUnit.MINUTES)) {
                process.destroyForcibly();
            }
            assertThat(process.waitFor()).as(Files.readString(output)).isZero();
        }
    }

    private static Answer reply(JsonNode request) {
        List<String> results = ScriptedModel.lastResults(request);
        if (!results.isEmpty()) {
            return Answer.text("I found " + String.join(" and ", results));
        }
        return switch (request.at("/messages/0/content").asText()) {
            case "Menu?" -> Answer.call("menu", json("{}"));
            case "Weather?" -> Answer.text(inText("Kraków") + inText("Oslo"));
            default -> Answer.raw(400, "application/json", "{\"error\": {\"message\": \"No such luck\"}}");
        };
    }

    /** As a local model writes a call. */
    private static String inText(String city) {
        return "<tool_call>" + json("{name: 'get_weather', arguments: {city: %s}}", city) + "</tool_call>";
    }
}
