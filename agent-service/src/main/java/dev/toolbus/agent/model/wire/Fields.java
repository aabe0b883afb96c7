package dev.toolbus.agent.model.wire;

import com.fasterxml.jackson.databind.JsonNode;

/** Reads the fields of a reply, which may be absent or of another type. */
public final class Fields {
    private Fields() {}

    /** Providers write "nothing" as an absent field, null or an empty string; all are empty here. */
    public static String text(JsonNode object, String field) {
        JsonNode value = object.path(field);
        return value.isTextual() || value.isNumber() ? value.asText() : "";
    }

    /** The first of these that is there. It is bounded, so that sums of counts cannot overflow. */
    public static long count(JsonNode object, String... pointers) {
        for (String pointer : pointers) {
            if (object.at(pointer).asLong(-1) >= 0) {
                return Math.min(object.at(pointer).asLong(), Integer.MAX_VALUE);
            }
        }
        return 0;
    }
}
