package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class FilesToolIT {
    private static final Path SAMPLE = Command.PROJECT.resolve("tool-files/sample");

    private final Api api = Stack.shared().api();

    @Test
    void aFileIsFoundByGlobAndReadByItsAbsolutePath() throws IOException {
        JsonNode entry =
                api.call("files", "list_files", json("{pattern: '**/*.CSV'}")).at("/output/entries/0");
        Path file = SAMPLE.resolve(entry.path("name").asText());

        assertThat(entry.path("kind").asText()).isEqualTo("file");
        assertThat(entry.path("size").asLong()).isEqualTo(Files.size(file));
        assertThat(api.call("files", "read_file", json("{path: %s}", file.toString()))
                        .at("/output/text")
                        .asText())
                .isEqualTo(Files.readString(file));
    }

    @Test
    void aFileBesideTheRootIsOutOfReach() {
        JsonNode call = api.call("files", "read_file", json("{path: '../pom.xml'}"));

        assertThat(call.path("error").asText()).contains("is outside the folders");
    }
}
