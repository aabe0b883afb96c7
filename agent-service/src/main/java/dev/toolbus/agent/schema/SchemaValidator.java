package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import dev.toolbus.agent.cache.BoundedCaches;
import dev.toolbus.agent.loop.state.Schemas;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Checks values against schemas that {@code SchemaIntake} accepted. Compiled forms are cached by identity. */
@Singleton
public class SchemaValidator implements Schemas {
    private static final int HEAP_DIVISOR = 32;

    private final Cache<JsonNode, CompiledSchema> compiled = BoundedCaches.<JsonNode, CompiledSchema>of(
                    BoundedCaches.heapDividedBy(HEAP_DIVISOR), CompiledSchema::heapBytes)
            .weakKeys()
            .build();

    @Override
    public Optional<String> violation(JsonNode schema, JsonNode value) {
        return compiled.get(schema, CompiledSchema::of).violation(value);
    }
}
