package dev.toolbus.sdk.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalStackTest {
    @TempDir
    Path root;

    @Test
    void findsTheStackAboveTheWorkingDirectory() throws IOException {
        write(".toolbus", "{\"url\": \"http://127.0.0.1:1\", \"token\": \"t\", \"kafka\": \"127.0.0.1:2\"}");

        assertThat(LocalStack.find(Optional.empty(), root.resolve("a/b"))
                        .orElseThrow()
                        .settings())
                .containsEntry("toolbus.url", "http://127.0.0.1:1")
                .containsEntry("toolbus.token", "t")
                .containsEntry("kafka.bootstrap.servers", "127.0.0.1:2");
    }

    @Test
    void looksOnlyInTheDataDirectoryWhenOneIsNamed() throws IOException {
        write(".toolbus", "{}");

        assertThat(LocalStack.find(Optional.of(root.resolve("other")), root)).isEmpty();
    }

    @Test
    void namesABrokenFileWithoutQuotingIt() throws IOException {
        write("data", "{\"token\": secret");

        assertThatThrownBy(
                        LocalStack.find(Optional.of(root.resolve("data")), root).orElseThrow()::settings)
                .hasMessageContaining("local.json")
                .hasMessageNotContaining("secret")
                .hasNoCause();
    }

    private void write(String directory, String content) throws IOException {
        Files.writeString(Files.createDirectories(root.resolve(directory)).resolve("local.json"), content);
    }
}
