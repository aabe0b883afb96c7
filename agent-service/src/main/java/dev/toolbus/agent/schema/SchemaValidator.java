package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.loop.state.Schemas;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Checks values against schemas that {@code SchemaIntake} accepted. Each is compiled once, by its identity. */
@Singleton
public class SchemaValidator implements Schemas {
    private final Cache<JsonNode, CompiledSchema> compiled =
            Caffeine.newBuilder().weakKeys().maximumSize(10_000).build();

    @Override
    public Optional<String> violation(JsonNode schema, JsonNode value) {
        return compiled.get(schema, CompiledSchema::of).violation(value);
    }
}
