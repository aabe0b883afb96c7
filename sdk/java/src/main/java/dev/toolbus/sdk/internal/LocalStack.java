package dev.toolbus.sdk.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.protocol.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@code local.json} that {@code toolbus up} keeps while it runs. */
record LocalStack(Path file) {
    /** Looks in the data directory if one is named, else for {@code .toolbus/} in the working directory or above. */
    static Optional<LocalStack> find(Optional<Path> data, Path workingDirectory) {
        return data.map(Stream::of)
                .orElseGet(() -> Stream.iterate(workingDirectory.toAbsolutePath(), Objects::nonNull, Path::getParent)
                        .map(directory -> directory.resolve(".toolbus")))
                .map(directory -> directory.resolve("local.json"))
                .filter(Files::isRegularFile)
                .findFirst()
                .map(LocalStack::new);
    }

    Map<String, String> settings() {
        try {
            JsonNode stack = Json.MAPPER.readTree(file.toFile());
            return Map.of(
                    "toolbus.url", stack.required("url").asText(),
                    "toolbus.token", stack.required("token").asText(),
                    "kafka.bootstrap.servers", stack.required("kafka").asText());
        } catch (IOException | IllegalArgumentException e) {
            // Without the cause, whose message may quote the token.
            throw new IllegalStateException(
                    "Cannot read url, token and kafka from %s. Restart `toolbus up`, or set TOOLBUS_URL."
                            .formatted(file));
        }
    }
}
