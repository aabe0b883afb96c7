package dev.toolbus.agent.loop.state;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;

/** JSON Schema validation. It does no I/O and takes bounded time. */
@FunctionalInterface
public interface Schemas {
    /** Says where and how the value misses the schema, in words that a model can act on. */
    Optional<String> violation(JsonNode schema, JsonNode value);
}
