package dev.toolbus.e2e.deploy;

import static dev.toolbus.e2e.harness.Eventually.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.ToolProcess;
import dev.toolbus.e2e.harness.Unchecked;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A Deployment's container as a local process, with its environment, mounts, memory and probes, and nothing inherited. */
final class Pod implements AutoCloseable {
    private final Path folder = Command.scratch("pod");
    private final JsonNode container;
    private final Process process;
    private final String url;

    /** An address replaces a variable that the manifests set. Secrets are by {@code name/key}. */
    Pod(Overlay overlay, JsonNode deployment, int port, Map<String, String> addresses, Map<String, String> secrets)
            throws IOException {
        JsonNode spec = deployment.at("/spec/template/spec");
        container = spec.at("/containers/0");
        url = "http://127.0.0.1:" + port;
        Map<String, String> environment = environment(overlay, secrets);
        addresses.forEach(environment::replace);
        environment.replace("QUARKUS_HTTP_PORT", Integer.toString(port));
        environment.put("QUARKUS_HTTP_HOST", "127.0.0.1");
        mount(overlay, spec.path("volumes"), environment);

        ProcessBuilder builder = new ProcessBuilder(command())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile());
        builder.environment().clear();
        builder.environment().putAll(environment);
        process = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    }

    void awaitProbes() {
        for (String probe : List.of("startupProbe", "readinessProbe", "livenessProbe")) {
            String path = container.path(probe).at("/httpGet/path").asText();
            eventually()
                    .atMost(Duration.ofMinutes(10))
                    .ignoreException(UncheckedIOException.class)
                    .until(() -> !process.isAlive() || get(path).status() == 200);
        }
        if (!process.isAlive()) {
            throw new AssertionError(container.path("image") + " did not start:\n" + log());
        }
    }

    String url() {
        return url;
    }

    String scrape() {
        return get("/q/metrics").text();
    }

    String log() {
        return Unchecked.get(() -> Files.readString(folder.resolve("log")));
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }

    private Api.Reply get(String path) {
        return new Api(url, null).send("GET", path, null);
    }

    private List<String> command() {
        String image = container.path("image").asText().replaceAll(".*/|:.*", "");
        String module = image.equals("calculator") ? "examples/calculator" : image;
        List<String> usual = ToolProcess.quarkus(module);
        String memory = "-XX:MaxRAM="
                + container.at("/resources/limits/memory").asText().replace("i", "");
        String temporary = "-Djava.io.tmpdir=" + folder.resolve("tmp");
        if (ToolProcess.executable(module).isPresent()) {
            return List.of(usual.get(0), memory, "-XX:MaximumHeapSizePercent=60", temporary);
        }
        return List.of(
                ToolProcess.JAVA,
                memory,
                "-XX:MaxRAMPercentage=60",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED",
                temporary,
                "-jar",
                usual.get(usual.size() - 1));
    }

    private Map<String, String> environment(Overlay overlay, Map<String, String> secrets) {
        // The image sets this.
        Map<String, String> environment = new HashMap<>(Map.of("LANG", "C.UTF-8"));
        for (JsonNode source : container.path("envFrom")) {
            overlay.get("ConfigMap", source.at("/configMapRef/name").asText())
                    .path("data")
                    .forEachEntry((name, value) -> environment.put(name, value.asText()));
        }
        for (JsonNode variable : container.path("env")) {
            JsonNode reference = variable.at("/valueFrom/secretKeyRef");
            String secret = reference.path("name").asText() + "/"
                    + reference.path("key").asText();
            String value = reference.isMissingNode() ? variable.path("value").asText() : secrets.get(secret);
            if (value != null) {
                environment.put(variable.path("name").asText(), value);
            } else if (!reference.path("optional").asBoolean()) {
                throw new AssertionError("neither an operator nor docs/deploy.md makes the secret " + secret);
            }
        }
        return environment;
    }

    /** Each mount becomes a folder, and the variables that point into it follow. */
    private void mount(Overlay overlay, JsonNode volumes, Map<String, String> environment) throws IOException {
        for (JsonNode volume : volumes) {
            Path local =
                    Files.createDirectory(folder.resolve(volume.path("name").asText()));
            if (volume.has("configMap")) {
                JsonNode files =
                        overlay.get("ConfigMap", volume.at("/configMap/name").asText());
                for (var file : files.path("data").properties()) {
                    Files.writeString(
                            local.resolve(file.getKey()), file.getValue().asText());
                }
            }
        }
        for (JsonNode mount : container.path("volumeMounts")) {
            String path = mount.path("mountPath").asText();
            Path local = folder.resolve(mount.path("name").asText());
            environment.replaceAll(
                    (name, value) -> value.startsWith(path) ? local + value.substring(path.length()) : value);
        }
    }
}
