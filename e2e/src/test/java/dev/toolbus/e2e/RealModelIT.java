package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Scores a real model on whole tasks. It runs only when given the model's address: see docs/development.md. */
@EnabledIfSystemProperty(named = "real.url", matches = ".+")
class RealModelIT {
    /** On a CPU, a model can take minutes to read the tools. */
    private static final Duration PATIENCE = Duration.ofMinutes(20);

    private final Api api = Stack.shared().api();

    @Test
    @Timeout(value = 3, unit = TimeUnit.HOURS)
    void atLeastHalfOfTheTasksAreDone() throws IOException {
        List<RealTask> tasks = chosenTasks();
        String model = model();
        int done = 0;
        for (RealTask task : tasks) {
            JsonNode run = run(agent(task.agent(), model), task.prompt());
            List<String> faults = task.faults(run);
            done += faults.isEmpty() ? 1 : 0;
            System.out.printf(
                    "%s: %s%n  %s%n  %s %s%n",
                    task.name(),
                    faults.isEmpty() ? "done" : String.join("; ", faults),
                    run.path("tool_calls"),
                    run.path("output"),
                    run.path("error"));
        }
        System.out.printf("%d of %d tasks were done%n", done, tasks.size());

        assertThat(2 * done).as("twice the tasks that were done").isGreaterThanOrEqualTo(tasks.size());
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

    private String model() {
        String name = Names.unique("real");
        api.put(
                "/v1/models/" + name,
                json(
                        "{base_url: %s, model: %s, tool_format: %s, timeout_ms: %s, api_key_env: 'TOOLBUS_MODEL_API_KEY'}",
                        System.getProperty("real.url"),
                        System.getProperty("real.model", "local"),
                        System.getProperty("real.format", "native"),
                        PATIENCE.toMillis()));
        return name;
    }

    /** A bundled agent's prompt on the real model. The assistant gets only the tools that the tasks need. */
    private String agent(String bundled, String model) {
        String name = model + "-" + bundled;
        ObjectNode parameters =
                (ObjectNode) json("{temperature: 0, max_tokens: %s}", Integer.getInteger("real.tokens", 300));
        parameters.setAll((ObjectNode) Json.parse(System.getProperty("real.parameters", "{}")));
        api.put(
                "/v1/agents/" + name,
                json(
                        "{model: %s, system_prompt: %s, tools: %s, max_steps: 5, parameters: %s}",
                        model,
                        api.get("/v1/agents/" + bundled).path("system_prompt").asText(),
                        bundled.equals("shopper")
                                ? List.of("catalog")
                                : List.of("weather", "orders", "files", "calculator"),
                        parameters));
        return name;
    }

    private static List<RealTask> chosenTasks() throws IOException {
        List<RealTask> all;
        try (var in = RealModelIT.class.getResourceAsStream("/real-model-tasks.txt")) {
            all = RealTask.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        }
        String only = System.getProperty("real.tasks");
        if (only == null) {
            return all;
        }
        List<String> names = List.of(only.split(","));
        assertThat(names)
                .as("real.tasks")
                .isSubsetOf(all.stream().map(RealTask::name).toList());
        return all.stream().filter(task -> names.contains(task.name())).toList();
    }
}
