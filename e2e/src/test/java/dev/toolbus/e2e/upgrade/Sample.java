package dev.toolbus.e2e.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What one release stored, and what its API said about it.
 *
 * @param token of the team that owns the sample, which exists in no other database
 * @param waitingRun awaits approval of a child's order, and {@code queuedRun} waits behind it
 * @param replies to the admin, by path
 */
record Sample(String token, String waitingRun, String queuedRun, Map<String, JsonNode> replies, JsonNode tables) {
    static final Path FOLDER = Command.PROJECT.resolve("e2e/src/test/resources/releases");
    static final String MODEL = "/v1/models/sample";
    static final String TOOLS = "orders,catalog";

    /** These change with the clock, or with which instances are running. */
    private static final List<String> PASSING = List.of("total_ms", "live", "instances");

    static JsonNode reply(Api api, String path) {
        JsonNode reply = path.endsWith("/events")
                ? Json.MAPPER.valueToTree(api.events("GET", path, null).all().stream()
                        .map(event -> Json.json("{id: %s, name: %s, data: %s}", event.id(), event.name(), event.data()))
                        .toList())
                : api.get(path);
        dropPassing(reply);
        return reply;
    }

    /** A later release may add fields, and nothing else. */
    static void assertKept(String place, JsonNode then, JsonNode now) {
        if (then.isObject() && now.isObject()) {
            then.properties()
                    .forEach(field ->
                            assertKept(place + " ." + field.getKey(), field.getValue(), now.path(field.getKey())));
        } else if (then.isArray() && now.isArray() && then.size() == now.size()) {
            for (int index = 0; index < then.size(); index++) {
                assertKept(place + " [" + index + "]", then.get(index), now.get(index));
            }
        } else {
            assertThat(now).as(place).isEqualTo(then);
        }
    }

    private static void dropPassing(JsonNode node) {
        if (node instanceof ObjectNode object) {
            object.remove(PASSING);
        }
        node.forEach(Sample::dropPassing);
    }
}
