package dev.toolbus.agent.model.chatcompletions;

import com.fasterxml.jackson.databind.JsonNode;

final class Fields {
    private Fields() {}

    /** Providers write "nothing" as an absent field, null or an empty string; all are empty here. */
    static String text(JsonNode object, String field) {
        JsonNode value = object.path(field);
        return value.isTextual() || value.isNumber() ? value.asText() : "";
    }
}
