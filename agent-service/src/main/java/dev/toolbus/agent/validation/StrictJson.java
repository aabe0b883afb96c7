package dev.toolbus.agent.validation;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.type.LogicalType;
import dev.toolbus.protocol.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON from outside into records. An unknown field, a wrong type, or a missing component that is not
 * {@code @Nullable} is a {@link Refusal} that names the field. Nothing is converted or rounded.
 */
public final class StrictJson {
    public static final int MAX_DEPTH = 100;

    private static final byte[] EMPTY_OBJECT = {'{', '}'};
    private static final ObjectMapper MAPPER = strictMapper();

    private StrictJson() {}

    /** No bytes at all mean an object with no fields. */
    public static <T> T read(byte[] json, Class<T> type) {
        try {
            return complete(MAPPER.readValue(json.length == 0 ? EMPTY_OBJECT : json, type), "");
        } catch (IOException | NumberFormatException e) {
            throw JsonFaults.explain(e, "");
        }
    }

    public static <T> T read(String json, Class<T> type) {
        return read(json.getBytes(StandardCharsets.UTF_8), type);
    }

    /** Reads the part of a body that is at {@code path}. */
    public static <T> T convert(JsonNode json, Class<T> type, String path) {
        try {
            return complete(MAPPER.treeToValue(json, type), path);
        } catch (IOException e) {
            throw JsonFaults.explain(e, path);
        }
    }

    private static <T> T complete(@Nullable T value, String path) {
        if (value == null) {
            throw JsonFaults.wrongType(path, "an object, not null");
        }
        RequiredFields.check(value, path);
        return value;
    }

    private static ObjectMapper strictMapper() {

        ObjectMapper mapper = Json.MAPPER
                .copy()
                .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
                .enable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                        DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT);
        mapper.getFactory()
                .setStreamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .build());
        refuse(
                mapper,
                LogicalType.Textual,
                CoercionInputShape.Integer,
                CoercionInputShape.Float,
                CoercionInputShape.Boolean);
        refuse(mapper, LogicalType.Boolean, CoercionInputShape.Integer);
        for (LogicalType scalar : List.of(LogicalType.Integer, LogicalType.Float, LogicalType.Boolean)) {
            refuse(mapper, scalar, CoercionInputShape.String, CoercionInputShape.EmptyString);
        }
        return mapper;
    }

    private static void refuse(ObjectMapper mapper, LogicalType wanted, CoercionInputShape... given) {
        for (CoercionInputShape shape : given) {
            mapper.coercionConfigFor(wanted).setCoercion(shape, CoercionAction.Fail);
        }
    }
}
