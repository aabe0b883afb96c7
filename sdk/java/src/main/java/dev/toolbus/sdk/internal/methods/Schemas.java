package dev.toolbus.sdk.internal.methods;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import dev.toolbus.sdk.CallContext;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** JSON Schema from Java types. Everything is inlined, because several model providers refuse {@code $ref}. */
final class Schemas {
    private static final Set<Class<?>> INTEGERS =
            Set.of(short.class, Short.class, int.class, Integer.class, long.class, Long.class, BigInteger.class);
    private static final Set<Class<?>> NUMBERS =
            Set.of(float.class, Float.class, double.class, Double.class, BigDecimal.class);
    private static final Map<Class<?>, String> FORMATS = Map.of(
            LocalDate.class, "date",
            Instant.class, "date-time",
            OffsetDateTime.class, "date-time",
            ZonedDateTime.class, "date-time",
            Duration.class, "duration",
            UUID.class, "uuid",
            URI.class, "uri");

    private final Set<Class<?>> enclosingRecords = new HashSet<>();

    private Schemas() {}

    static ObjectNode of(List<Property> properties) {
        return new Schemas().object(properties);
    }

    private ObjectNode object(List<Property> properties) {
        ObjectNode schema = typed("object");
        ObjectNode members = schema.putObject("properties");
        for (Property property : properties) {
            ObjectNode member = value(property.name(), property.type());
            if (property.param() != null) {
                Bounds.write(property.name(), property.param(), member);
                member.put("description", property.param().value());
            }
            members.set(property.name(), member);
            if (property.required()) {
                schema.withArrayProperty("required").add(property.name());
            }
        }
        return schema.put("additionalProperties", false);
    }

    private ObjectNode value(String name, JavaType type) {
        if (type.hasRawClass(Optional.class)) {
            return value(name, type.containedTypeOrUnknown(0));
        }
        if (type.isCollectionLikeType() || (type.isArrayType() && !type.hasRawClass(byte[].class))) {
            return typed("array").set("items", value(name, type.getContentType()));
        }
        if (type.isMapLikeType() && type.getKeyType().hasRawClass(String.class)) {
            return typed("object").set("additionalProperties", value(name, type.getContentType()));
        }
        if (type.hasRawClass(CallContext.class)) {
            throw new IllegalArgumentException(
                    "the model would write the CallContext in '%s'. Make it a plain parameter of the method"
                            .formatted(name));
        }
        return type.isRecordType() ? record(type) : scalar(name, type.getRawClass());
    }

    private ObjectNode record(JavaType type) {
        Class<?> record = type.getRawClass();
        if (!enclosingRecords.add(record)) {
            throw new IllegalArgumentException(
                    "%s contains itself. Flatten it, or take a JsonNode".formatted(record.getSimpleName()));
        }
        ObjectNode schema = object(Arrays.stream(record.getRecordComponents())
                .map(component -> Property.of(component, type))
                .toList());
        enclosingRecords.remove(record);
        return schema;
    }

    private static ObjectNode scalar(String name, Class<?> type) {
        if (type == String.class) {
            return typed("string");
        }
        if (type == boolean.class || type == Boolean.class) {
            return typed("boolean");
        }
        if (INTEGERS.contains(type)) {
            return typed("integer");
        }
        if (NUMBERS.contains(type)) {
            return typed("number");
        }
        if (FORMATS.containsKey(type)) {
            return typed("string").put("format", FORMATS.get(type));
        }
        if (type.isEnum()) {
            return typed("string").set("enum", ToolJson.MAPPER.<ArrayNode>valueToTree(type.getEnumConstants()));
        }
        if (type == JsonNode.class || type == Object.class) {
            return Json.object();
        }
        throw new IllegalArgumentException("'%s' cannot be a %s".formatted(name, type.getTypeName())
                + ". Use a String, a number, a boolean, an enum, a LocalDate, an Instant, a record, a List"
                + " or a Map with String keys");
    }

    private static ObjectNode typed(String type) {
        return Json.object().put("type", type);
    }
}
