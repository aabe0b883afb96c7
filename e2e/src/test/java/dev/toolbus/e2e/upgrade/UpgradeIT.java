package dev.toolbus.e2e.upgrade;

import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What each release stored opens, whole, in this one, and the runs that it left open go on. */
class UpgradeIT {
    static List<Path> samples() throws IOException {
        try (Stream<Path> files = Files.list(Sample.FOLDER)) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aReleasesDatabaseOpens(Path file) throws IOException, SQLException {
        Sample sample = Json.MAPPER.readValue(file.toFile(), Sample.class);
        String database = Tables.restore(sample.tables(), Stack.shared());

        try (Stack stack = Stack.start("--database", database, "--tools", Sample.TOOLS)) {
            sample.replies().forEach((path, then) -> Sample.assertKept(path, then, Sample.reply(stack.api(), path)));
            try (ScriptedModel model = new ScriptedModel(stack.api()).always(request -> text("Done."))) {
                stack.api().put(Sample.MODEL, json("{base_url: %s, model: 'scripted'}", model.url()));
                assertWorkGoesOn(sample, stack.api().as(sample.token()));
            }
        }
    }

    private static void assertWorkGoesOn(Sample sample, Api team) {
        String run = "/v1/runs/" + sample.waitingRun();
        String held = team.get(run).at("/tool_calls/1/id").asText();
        team.post(run + "/approvals/" + held, json("{decision: 'approve'}"));
        team.awaitRun(sample.waitingRun(), "completed");
        team.awaitRun(sample.queuedRun(), "completed");

        JsonNode orders = team.call("orders", "get_orders", json("{user: '0'}")).at("/output/orders");
        assertThat(orders).hasSize(2);
        assertThat(orders.toString()).contains("Funghi", "Margherita");
        JsonNode found = team.call("catalog", "search_products", json("{queries: ['kite']}"));
        assertThat(each(found.at("/output/products/kite"), "id")).containsExactly("kite-1");
    }
}
