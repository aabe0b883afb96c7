package dev.toolbus.e2e.harness;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

public final class Json {
    public static final ObjectMapper MAPPER = new ObjectMapper();

    private static final ObjectMapper RELAXED = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
            .build();
    private static final Pattern PLACEHOLDER = Pattern.compile("%s");

    private Json() {}

    /** JSON with little ceremony: in {@code json("{agent: %s, input: 'hi'}", name)}, each value goes in as JSON. */
    public static JsonNode json(String template, Object... values) {
        Iterator<Object> next = Arrays.asList(values).iterator();
        String text = PLACEHOLDER
                .matcher(template)
                .replaceAll(found ->
                        Matcher.quoteReplacement(MAPPER.valueToTree(next.next()).toString()));
        return read(RELAXED, text);
    }

    public static JsonNode parse(String text) {
        return read(MAPPER, text);
    }

    /** One field of each item, as text. */
    public static List<String> each(JsonNode items, String field) {
        return items.valueStream().map(item -> item.path(field).asText()).toList();
    }

    private static JsonNode read(ObjectMapper mapper, String text) {
        try {
            return mapper.readTree(text);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException("not JSON: " + text, e);
        }
    }
}
