package dev.toolbus.e2e.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.toolbus.e2e.harness.Command;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** An overlay as kubectl renders it. */
record Overlay(List<JsonNode> resources) {
    static final Path DEPLOY = Command.PROJECT.resolve("deploy");
    private static final int NO_PYTHON = 3;

    static synchronized Overlay render(String name) throws IOException, InterruptedException {
        Process install = start(DEPLOY.resolve("checks/install").toString());
        String said = new String(install.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assumeFalse(install.waitFor() == NO_PYTHON && !"true".equals(System.getenv("CI")), said);
        assertThat(install.exitValue()).as(said).isZero();

        Process kubectl = start(
                DEPLOY.resolve("checks/.venv/bin/kubectl").toString(),
                "kustomize",
                DEPLOY.resolve("kubernetes/overlays").resolve(name).toString());
        String yaml = new String(kubectl.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(kubectl.waitFor()).as(yaml).isZero();
        try (var documents = new YAMLMapper().readerFor(JsonNode.class).<JsonNode>readValues(yaml)) {
            return new Overlay(documents.readAll());
        }
    }

    static String name(JsonNode resource) {
        return resource.at("/metadata/name").asText();
    }

    List<JsonNode> all(String kind) {
        return resources.stream()
                .filter(resource -> resource.path("kind").asText().equals(kind))
                .toList();
    }

    JsonNode get(String kind, String name) {
        return all(kind).stream()
                .filter(resource -> name(resource).equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("the overlay has no " + kind + " " + name));
    }

    private static Process start(String... command) throws IOException {
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }
}
