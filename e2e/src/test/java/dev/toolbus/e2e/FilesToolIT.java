package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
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

    /** An executable has only the character sets that it was built with, and its builder's for the names of files. */
    @Test
    @Tag("long")
    void aFileWithAForeignNameAndALegacyEncodingIsRead() throws IOException {
        Path root = Command.scratch("files");
        String text = "Ваш заказ принят, и мы доставим его в течение часа. Если у вас есть вопросы, позвоните нам.";
        Files.writeString(root.resolve("żółw 亀.txt"), text, Charset.forName("KOI8-R"));
        String service = Names.unique("files");
        try (ToolProcess files = new ToolProcess(
                Stack.shared(), ToolProcess.quarkus("tool-files"), service, Map.of("FILES_ROOTS", root.toString()))) {
            files.awaitReady();

            assertThat(api.call(service, "list_files", json("{}"))
                            .at("/output/entries/0/name")
                            .asText())
                    .isEqualTo("żółw 亀.txt");
            assertThat(api.call(service, "read_file", json("{path: 'żółw 亀.txt'}"))
                            .at("/output/text")
                            .asText())
                    .isEqualTo(text);
        }
    }

    @Test
    void aFileBesideTheRootIsOutOfReach() {
        JsonNode call = api.call("files", "read_file", json("{path: '../pom.xml'}"));

        assertThat(call.path("error").asText()).contains("is outside the folders");
    }
}
