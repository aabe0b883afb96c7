package dev.toolbus.agent.loop;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.StorableJson;
import dev.toolbus.agent.loop.state.Schemas;
import dev.toolbus.protocol.Json;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An answer, checked against an output schema. It has either a value or a fault.
 *
 * @param fault ends the sentence "The answer …"
 */
record TypedAnswer(@Nullable JsonNode value, @Nullable String fault) {
    private static final String FENCE = "```";
    private static final Pattern FENCE_OPENING = Pattern.compile("```(?:json)?", Pattern.CASE_INSENSITIVE);
    private static final int MAX_QUOTED = 200;
    private static final ObjectReader ONE_VALUE = Json.MAPPER
            .readerFor(JsonNode.class)
            .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .with(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY);

    /** The JSON is the whole text, or else the content of its one code fence. Nothing in it is mended. */
    static TypedAnswer read(String text, ObjectNode schema, Schemas schemas) {
        try {
            return of(parse(text), schema, schemas);
        } catch (JsonProcessingException notJson) {
            String why = String.valueOf(notJson.getOriginalMessage());
            return new TypedAnswer(
                    null,
                    "is not one JSON value (%s).".formatted(why.substring(0, Math.min(why.length(), MAX_QUOTED))));
        }
    }

    static TypedAnswer of(JsonNode value, ObjectNode schema, Schemas schemas) {
        return StorableJson.fault(value)
                .map(fault -> "has " + fault)
                .or(() -> schemas.violation(schema, value).map(violation -> "does not fit the schema: " + violation))
                .map(fault -> new TypedAnswer(null, fault.endsWith(".") ? fault : fault + "."))
                .orElseGet(() -> new TypedAnswer(value, null));
    }

    private static JsonNode parse(String text) throws JsonProcessingException {
        try {
            return ONE_VALUE.readValue(text);
        } catch (JsonProcessingException notJson) {
            Matcher opening = FENCE_OPENING.matcher(text);
            int end = text.lastIndexOf(FENCE);
            if (!opening.find() || end < opening.end()) {
                throw notJson;
            }
            return ONE_VALUE.readValue(text.substring(opening.end(), end));
        }
    }
}
