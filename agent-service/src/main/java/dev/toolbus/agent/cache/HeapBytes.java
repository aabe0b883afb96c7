package dev.toolbus.agent.cache;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Estimates, a little on the high side, of what values take on a heap with compressed references. */
public final class HeapBytes {
    private static final int STRING = 48;
    private static final int CONTAINER = 160;
    private static final int FIELD = 48;
    private static final int SCALAR = 24;

    private HeapBytes() {}

    public static long of(@Nullable String text) {
        return text == null ? 0 : STRING + 2L * text.length();
    }

    public static long of(JsonNode value) {
        if (!value.isContainerNode()) {
            return SCALAR + of(value.textValue());
        }
        long bytes = CONTAINER;
        for (Map.Entry<String, JsonNode> field : value.properties()) {
            bytes += FIELD + 2L * field.getKey().length();
        }
        for (JsonNode part : value) {
            bytes += of(part);
        }
        return bytes;
    }
}
