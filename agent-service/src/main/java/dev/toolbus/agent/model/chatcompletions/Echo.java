package dev.toolbus.agent.model.chatcompletions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.model.wire.Fields;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects the reasoning and signatures that a provider wants back. They are kept as {@code {origin: {field: value}}},
 * under the names that they came with, because other providers refuse them.
 */
final class Echo {
    private static final String DETAILS = "reasoning_details";
    private static final String EXTRA = "extra_content";

    /** One block of OpenRouter's {@code reasoning_details}, whose text is streamed in pieces. */
    private record Detail(ObjectNode fields, StringBuilder text) {
        String textField() {
            return Fields.text(fields, "type").equals("reasoning.summary") ? "summary" : "text";
        }

        boolean isContinuedBy(JsonNode next) {
            return fields.has(textField())
                    && Fields.text(fields, "signature").isEmpty()
                    && fields.path("type").equals(next.path("type"))
                    && fields.path("index").equals(next.path("index"));
        }
    }

    private final String origin;
    private final StringBuilder reasoningContent = new StringBuilder(0);
    private final StringBuilder reasoning = new StringBuilder(0);
    private final List<Detail> details = new ArrayList<>();
    private boolean hasReasoningContent;
    private @Nullable JsonNode extra;
    private long detailCharacters;

    Echo(String origin) {
        this.origin = origin;
    }

    void accept(JsonNode message) {
        hasReasoningContent |= message.path("reasoning_content").isTextual();
        reasoningContent.append(Fields.text(message, "reasoning_content"));
        reasoning.append(Fields.text(message, "reasoning"));
        extra = message.path(EXTRA).isObject() ? message.get(EXTRA) : extra;
        int earlier = details.size();
        for (JsonNode piece : message.path(DETAILS)) {
            if (piece instanceof ObjectNode fields) {
                detail(fields, details.size() == earlier);
            }
        }
    }

    long characters() {
        return reasoningContent.length() + (long) reasoning.length() + detailCharacters;
    }

    @Nullable
    ObjectNode ofMessage() {
        ObjectNode fields = Json.object();
        if (hasReasoningContent) {
            fields.put("reasoning_content", reasoningContent.toString());
        }
        if (!details.isEmpty()) {
            ArrayNode blocks = fields.putArray(DETAILS);
            for (Detail detail : details) {
                boolean hasText = !detail.text().isEmpty();
                blocks.add(
                        hasText
                                ? detail.fields()
                                        .put(detail.textField(), detail.text().toString())
                                : detail.fields());
            }
        } else if (!reasoning.isEmpty()) {
            fields.put("reasoning", reasoning.toString());
        }
        if (extra != null) {
            fields.set(EXTRA, extra);
        }
        return fields.isEmpty() ? null : Json.object().set(origin, fields);
    }

    @Nullable
    ObjectNode ofCall(@Nullable JsonNode extraContent) {
        return extraContent == null
                ? null
                : Json.object().set(origin, Json.object().set(EXTRA, extraContent));
    }

    private void detail(ObjectNode piece, boolean mayContinue) {
        if (!mayContinue
                || details.isEmpty()
                || !details.get(details.size() - 1).isContinuedBy(piece)) {
            details.add(new Detail(piece, new StringBuilder()));
            detailCharacters += piece.toString().length();
        }
        Detail detail = details.get(details.size() - 1);
        String text = Fields.text(piece, detail.textField());
        detail.text().append(text);
        detailCharacters += text.length();
        for (String field : List.of("signature", "id", "format")) {
            if (!Fields.text(piece, field).isEmpty()) {
                detail.fields().set(field, piece.get(field));
            }
        }
    }
}
