package dev.toolbus.e2e.doors;

import static dev.toolbus.e2e.harness.Json.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Pytest;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.util.List;
import java.util.Map;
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
            Pytest.run(
                    Map.of(
                            "TOOLBUS_URL",
                            api.url(),
                            "TOOLBUS_TOKEN",
                            api.token(),
                            "SERVICE",
                            shop.service(),
                            "AGENT",
                            model.agent(json("{tools: [%s]}", shop.service()))),
                    "test_mcp.py",
                    "test_openai.py");
        }
    }

    private static Answer reply(JsonNode request) {
        List<String> results = ScriptedModel.lastResults(request);
        if (!results.isEmpty()) {
            return Answer.text("I found " + String.join(" and ", results));
        }
        return switch (request.at("/messages/" + (request.path("messages").size() - 1) + "/content")
                .asText()) {
            case "As JSON." -> Answer.text("```json\n{\"pizza\": \"Margherita\"}\n```");
            case "Again?" ->
                Answer.text("I said: " + request.at("/messages/1/content").asText());
            case "At length." -> Answer.stopped("First, unplug the", "length");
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
