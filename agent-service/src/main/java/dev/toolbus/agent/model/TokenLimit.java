package dev.toolbus.agent.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** The limit on a reply's length, which each protocol calls by another name. Any of them works on all. */
public final class TokenLimit {
    public static final List<String> NAMES = List.of("max_tokens", "max_completion_tokens", "max_output_tokens");

    private TokenLimit() {}

    /** As it was written, or a missing node. */
    public static JsonNode in(ObjectNode parameters) {
        return NAMES.stream()
                .filter(parameters::hasNonNull)
                .map(parameters::get)
                .findFirst()
                .orElse(MissingNode.getInstance());
    }

    /** A copy, in which a limit that was there keeps its name. */
    public static ObjectNode atMost(ObjectNode parameters, long tokens) {
        String name = NAMES.stream().filter(parameters::hasNonNull).findFirst().orElse(NAMES.get(0));
        long own = parameters.path(name).asLong();
        return parameters.deepCopy().remove(NAMES).put(name, own > 0 ? Math.min(own, tokens) : tokens);
    }
}
