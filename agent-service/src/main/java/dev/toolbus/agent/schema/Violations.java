package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Error;
import com.networknt.schema.path.NodePath;
import dev.toolbus.agent.validation.Refusal;
import java.util.List;
import java.util.Optional;

/** Words a validator's findings briefly, each with its place and the value that was given. */
final class Violations {
    private static final int MAX_LISTED = 8;
    private static final int MAX_MESSAGE = 600;

    private Violations() {}

    static Optional<String> describe(List<Error> errors) {
        if (errors.isEmpty()) {
            return Optional.empty();
        }
        List<String> first = errors.stream()
                .limit(MAX_LISTED)
                .map(Violations::describe)
                .distinct()
                .toList();
        String more = errors.size() > MAX_LISTED ? "; and " + (errors.size() - MAX_LISTED) + " more" : "";
        return Optional.of(String.join("; ", first) + more);
    }

    private static String describe(Error error) {
        String message = error.getMessage();
        String brief = message.length() > MAX_MESSAGE ? message.substring(0, MAX_MESSAGE) + "…" : message;
        JsonNode value = error.getInstanceNode();
        String given = value != null && value.isValueNode() ? " (got " + Refusal.quote(value.asText()) + ")" : "";
        String place = place(error.getInstanceLocation());
        return (place.isEmpty() ? "" : place + ": ") + brief + given;
    }

    private static String place(NodePath path) {
        StringBuilder place = new StringBuilder();
        for (int i = 0; i < path.getNameCount(); i++) {
            Object step = path.getElement(i);
            place.append(step instanceof Integer ? "[" + step + "]" : (i == 0 ? "" : ".") + step);
        }
        return place.toString();
    }
}
