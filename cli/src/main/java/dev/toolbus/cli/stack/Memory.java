package dev.toolbus.cli.stack;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Json;
import java.security.SecureRandom;
import java.util.HexFormat;

/** What {@code up} keeps from one start to the next: its secrets, its ports, and what it has put into the platform. */
final class Memory {
    private static final String FILE = "stack.json";
    private static final SecureRandom RANDOM = new SecureRandom();

    private final DataDir data;
    private final ObjectNode values;

    Memory(DataDir data) {
        this.data = data;
        this.values = data.read(FILE, ObjectNode.class).orElseGet(Json::object);
    }

    JsonNode recall(String section, String key) {
        return values.path(section).path(key);
    }

    void keep(String section, String key, Object value) {
        JsonNode node = Json.MAPPER.valueToTree(value);
        if (!node.equals(recall(section, key))) {
            values.withObjectProperty(section).set(key, node);
            data.write(FILE, values);
        }
    }

    /** Made on first use. */
    String secret(String name) {
        if (recall("secrets", name).isMissingNode()) {
            byte[] bytes = new byte[24];
            RANDOM.nextBytes(bytes);
            keep("secrets", name, HexFormat.of().formatHex(bytes));
        }
        return recall("secrets", name).asText();
    }
}
