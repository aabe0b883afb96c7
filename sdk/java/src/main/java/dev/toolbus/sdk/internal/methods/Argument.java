package dev.toolbus.sdk.internal.methods;

import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.sdk.ToolException;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads one parameter's value out of a call's arguments. */
final class Argument {
    private final Property property;
    private final ObjectReader reader;

    Argument(Property property) {
        this.property = property;
        this.reader = ToolJson.MAPPER.readerFor(property.type());
    }

    @Nullable
    Object read(ObjectNode arguments) {
        JsonNode value = arguments.get(property.name());
        if (value == null || (value.isNull() && !property.type().hasRawClass(JsonNode.class))) {
            if (property.required()) {
                throw new ToolException("The argument '%s' is required.".formatted(property.name()));
            }
            return property.type().hasRawClass(Optional.class) ? Optional.empty() : null;
        }
        try {
            return reader.readValue(value);
        } catch (IOException e) {
            // A record's constructor may have refused the value in words meant for the model.
            throw e.getCause() instanceof ToolException refusal
                    ? refusal
                    : new ToolException(
                            "The value of '%s' is out of range or not in the form that the tool's schema describes."
                                    .formatted(path(e)),
                            e);
        }
    }

    private String path(IOException failure) {
        StringBuilder path = new StringBuilder(property.name());
        if (failure instanceof JsonMappingException mapping) {
            for (JsonMappingException.Reference step : mapping.getPath()) {
                path.append(step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName());
            }
        }
        return path.toString();
    }
}
