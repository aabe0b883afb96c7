package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Scores a real model on 20 prompts. It runs only when given the model's address: see docs/development.md. */
@EnabledIfSystemProperty(named = "real.url", matches = ".+")
class RealModelIT {
    private static final int USABLE = 14;

    /** On a CPU, a model can take minutes to read the tools. */
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final Api api = Stack.shared().api();

    @Test
    @Timeout(3600)
    void mostPromptsEndInTheRightCall() throws IOException {
        String agent = agent();
        int right = 0;
        for (List<String> row : prompts()) {
            JsonNode run = run(agent, row.get(0));
            boolean found = run.path("tool_calls").valueStream().anyMatch(call -> isRight(call, row));
            right += found ? 1 : 0;
            System.out.printf(
                    "%s %s%n  %s %s%n",
                    found ? "right" : "wrong", row.get(0), run.path("tool_calls"), run.path("output"));

            assertThat(run.path("status").asText()).as(run.toString()).isEqualTo("completed");
        }
        System.out.println(right + " prompts ended in the right call");

        assertThat(right).isGreaterThanOrEqualTo(USABLE);
    }

    private JsonNode run(String agent, String prompt) {
        String id = api.post("/v1/runs", json("{agent: %s, input: %s, background: true}", agent, prompt))
                .path("id")
                .asText();
        return eventually()
                .atMost(PATIENCE)
                .pollInterval(Duration.ofSeconds(1))
                .until(
                        () -> api.get("/v1/runs/" + id),
                        run -> !run.path("status").asText().matches("queued|running"));
    }

    private String agent() {
        String name = Names.unique("real");
        api.put(
                "/v1/models/" + name,
                json(
                        "{base_url: %s, model: %s, tool_format: %s, timeout_ms: %s, api_key_env: 'TOOLBUS_MODEL_API_KEY'}",
                        System.getProperty("real.url"),
                        System.getProperty("real.model", "local"),
                        System.getProperty("real.format", "native"),
                        PATIENCE.toMillis()));
        api.put(
                "/v1/agents/" + name,
                json(
                        "{model: %s, system_prompt: %s, tools: ['weather', 'orders', 'files'], max_steps: 2, parameters: {temperature: 0, max_tokens: %s}}",
                        name,
                        "Use the tools for facts and actions. Never make up a result.",
                        Integer.getInteger("real.tokens", 80)));
        return name;
    }

    private static boolean isRight(JsonNode call, List<String> row) {
        return call.path("name").asText().equals(row.get(1))
                && !call.path("status").asText().equals("invalid")
                && row.stream()
                        .skip(2)
                        .allMatch(wanted -> Pattern.compile(wanted, Pattern.CASE_INSENSITIVE)
                                .matcher(call.path("arguments").toString())
                                .find());
    }

    private static List<List<String>> prompts() throws IOException {
        try (var in = RealModelIT.class.getResourceAsStream("/real-model-prompts.txt")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> List.of(line.split(" \\| ")))
                    .toList();
        }
    }
}
