package dev.toolbus.agent.validation;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.toolbus.protocol.Json;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts Jackson's complaints in terms of the request, with no Java in them. */
final class JsonFaults {
    private static final Set<Class<?>> WHOLE = Set.of(int.class, long.class, Integer.class, Long.class);

    private JsonFaults() {}

    static Refusal explain(Exception failure, String base) {
        String path = failure instanceof JsonMappingException mapping ? path(base, mapping.getPath()) : base;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Refusal refusal) {
                return refusal;
            } else if (cause instanceof InputCoercionException || cause instanceof NumberFormatException) {
                return wrongType(path, "a smaller number");
            } else if (cause instanceof JsonParseException syntax) {
                return malformed(syntax);
            } else if (cause instanceof StreamConstraintsException) {
                return Refusal.of(
                        Refusal.Kind.INVALID,
                        "The JSON is past a limit. Keep within %d levels of nesting, 1,000 digits in a number and 50,000 bytes in a key."
                                .formatted(StrictJson.MAX_DEPTH));
            }
        }
        if (failure instanceof UnrecognizedPropertyException unknown) {
            Collection<Object> known = unknown.getKnownPropertyIds();
            return Refusal.invalid(
                    path,
                    "Unknown field %s. The fields here are: %s."
                            .formatted(
                                    Refusal.quote(path),
                                    Names.list(
                                            known == null
                                                    ? List.of()
                                                    : known.stream()
                                                            .map(String::valueOf)
                                                            .toList())));
        }
        if (failure instanceof MismatchedInputException mismatch) {
            String given = mismatch instanceof InvalidFormatException format && format.getValue() != null
                    ? ", not " + Refusal.quote(String.valueOf(format.getValue()))
                    : "";
            return wrongType(path, expected(mismatch.getTargetType()) + given);
        }
        return wrongType(path, "valid JSON in UTF-8");
    }

    static Refusal wrongType(String path, String expected) {
        return path.isEmpty()
                ? Refusal.of(Refusal.Kind.INVALID, "The body must be " + expected + ".")
                : Refusal.invalid(path, Refusal.quote(path) + " must be " + expected + ".");
    }

    static Refusal unstorable(String path, String fault) {
        return path.isEmpty()
                ? Refusal.of(Refusal.Kind.INVALID, "The body has %s. Shorten it.".formatted(fault))
                : Refusal.invalid(path, "%s has %s. Shorten it.".formatted(Refusal.quote(path), fault));
    }

    static String child(String path, String field) {
        return path.isEmpty() ? field : path + "." + field;
    }

    private static Refusal malformed(JsonParseException syntax) {
        JsonLocation at = syntax.getLocation();
        String reason = String.valueOf(syntax.getOriginalMessage());
        // Other messages quote the text, which may hold a secret.
        String remedy = reason.startsWith("Duplicate field")
                ? "A field is given twice; keep one."
                : "Check the quotes, commas and brackets there, and that it is UTF-8.";
        return Refusal.of(
                Refusal.Kind.INVALID,
                "The body is not valid JSON at line %d, column %d. %s"
                        .formatted(at == null ? 1 : at.getLineNr(), at == null ? 1 : at.getColumnNr(), remedy));
    }

    private static String path(String base, List<JsonMappingException.Reference> steps) {
        String path = base;
        for (JsonMappingException.Reference step : steps) {
            path = step.getFieldName() == null ? path + "[" + step.getIndex() + "]" : child(path, step.getFieldName());
        }
        return path;
    }

    private static String expected(@Nullable Class<?> type) {
        if (type == null) {
            return "one JSON value of the documented type";
        } else if (type.isEnum()) {
            return "one of "
                    + Names.list(Arrays.stream(type.getEnumConstants())
                            .map(constant -> Json.MAPPER.valueToTree(constant).asText())
                            .toList());
        } else if (type == String.class) {
            return "a string";
        } else if (type == boolean.class || type == Boolean.class) {
            return "true or false";
        } else if (WHOLE.contains(type)) {
            return "a whole number";
        } else if (type.isPrimitive() || Number.class.isAssignableFrom(type)) {
            return "a number";
        }
        return Collection.class.isAssignableFrom(type) || type == ArrayNode.class ? "an array" : "one JSON object";
    }
}
