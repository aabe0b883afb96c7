package dev.toolbus.agent.api.grpc;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.agent.validation.StrictJson;
import dev.toolbus.protocol.Json;
import org.jspecify.annotations.Nullable;

/** A gRPC reply is the REST reply's fields of the same names, so the two cannot drift apart. */
final class Messages {
    private static final String AS_JSON = "_json";

    private Messages() {}

    static <B extends Message.Builder> B fill(B message, Object reply) {
        JsonNode json = reply instanceof JsonNode tree ? tree : Json.MAPPER.valueToTree(reply);
        for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
            String name = field.getName();
            JsonNode value = json.path(name.endsWith(AS_JSON) ? name.substring(0, name.lastIndexOf('_')) : name);
            if (field.isMapField()) {
                value.forEachEntry((key, item) -> message.addRepeatedField(
                        field,
                        convert(message, field, Json.object().put("key", key).set("value", item))));
            } else if (field.isRepeated()) {
                value.forEach(item -> message.addRepeatedField(field, convert(message, field, item)));
            } else if (!value.isNull() && !value.isMissingNode()) {
                message.setField(field, convert(message, field, value));
            }
        }
        return message;
    }

    /** Protobuf has no null: an empty string is a field that was left out. */
    static @Nullable String optional(String text) {
        return text.isEmpty() ? null : text;
    }

    static ObjectNode object(String field, String json) {
        try {
            return StrictJson.read(json, ObjectNode.class);
        } catch (Refusal malformed) {
            throw Refusal.invalid(field, "In " + field + ": " + malformed.getMessage());
        }
    }

    private static Object convert(Message.Builder parent, FieldDescriptor field, JsonNode value) {
        return switch (field.getJavaType()) {
            case STRING ->
                field.getName().endsWith(AS_JSON)
                        ? Json.storable(value)
                        : value.isBigDecimal() ? value.decimalValue().toPlainString() : value.asText();
            case INT -> value.intValue();
            case LONG -> value.longValue();
            case BOOLEAN -> value.booleanValue();
            case MESSAGE -> fill(parent.newBuilderForField(field), value).build();
            default -> throw new IllegalArgumentException("No conversion for the type of " + field.getFullName());
        };
    }
}
