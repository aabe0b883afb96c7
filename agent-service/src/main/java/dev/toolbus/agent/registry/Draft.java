package dev.toolbus.agent.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import dev.toolbus.agent.digest.Digests;
import dev.toolbus.protocol.Json;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A checked definition that is not yet a release. Its digest ignores the order of tools and of JSON fields. */
record Draft(List<Tool> tools, String digest, @Nullable List<String> sharedWith) {

    static Draft of(List<Tool> tools, @Nullable List<String> sharedWith) {
        try {
            String canonical = Json.MAPPER
                    .writer()
                    .with(JsonNodeFeature.WRITE_PROPERTIES_SORTED)
                    .writeValueAsString(tools.stream()
                            .sorted(Comparator.comparing(Tool::name))
                            .toList());
            return new Draft(
                    tools,
                    Digests.sha256(canonical),
                    sharedWith == null
                            ? null
                            : sharedWith.stream().distinct().sorted().toList());
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
