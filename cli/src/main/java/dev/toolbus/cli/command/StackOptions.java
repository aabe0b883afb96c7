package dev.toolbus.cli.command;

import dev.toolbus.cli.stack.Database;
import dev.toolbus.cli.stack.Probes;
import dev.toolbus.cli.stack.Service;
import dev.toolbus.cli.stack.StackPlan;
import dev.toolbus.cli.support.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that shape a local stack. All are checked before anything is built or started. */
final class StackOptions {
    private static final int MAX_REPLICAS = 8;
    private static final int MAX_PORT = 65_535;

    @Option(names = "--port", paramLabel = "N", description = "The API's port; replica i takes N + i (up: 8080).")
    private @Nullable Integer port;

    @Option(names = "--replicas", paramLabel = "N", description = "How many orchestrators to run (default: 1).")
    private int replicas = 1;

    @Option(
            names = "--tools",
            paramLabel = "NAME",
            split = ",",
            description = "The bundled services to start: weather, orders, files, catalog, calculator, web, or none"
                    + " (default: all).")
    private @Nullable List<String> tools;

    @Option(names = "--files", paramLabel = "DIR", description = "The folder that the files tool may read.")
    private @Nullable Path files;

    @Option(names = "--catalog", paramLabel = "FILE.csv", description = "Products to import into the catalog.")
    private @Nullable Path catalog;

    @Option(
            names = "--model-url",
            paramLabel = "URL",
            description = "A model provider's endpoint. Its key, if any, is read from TOOLBUS_MODEL_API_KEY.")
    private @Nullable String modelUrl;

    @Option(names = "--model", paramLabel = "NAME", description = "The model's name at that endpoint.")
    private @Nullable String model;

    @Option(
            names = "--model-protocol",
            paramLabel = "NAME",
            description = "What that endpoint speaks: chat_completions (default), responses or messages.")
    private @Nullable String protocol;

    @Option(
            names = "--tool-format",
            paramLabel = "NAME",
            description = "How the model is told of tools: native (default), or in the prompt as hermes or llama.")
    private @Nullable String toolFormat;

    @Option(names = "--weather-url", paramLabel = "URL", description = "A server to use in place of Open-Meteo.")
    private @Nullable String weatherUrl;

    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "Use this Kafka instead of starting one.")
    private @Nullable String kafka;

    @Option(
            names = "--database",
            paramLabel = "URL",
            description = "Use this PostgreSQL instead of starting one: postgresql://user:password@host:port/db.")
    private @Nullable String database;

    /** @param defaultPort null for any free port */
    StackPlan plan(@Nullable Integer defaultPort) {
        if (replicas < 1 || replicas > MAX_REPLICAS) {
            throw new Failure("--replicas %d is out of range. Choose from 1 to %d.", replicas, MAX_REPLICAS);
        }
        if (port != null && (port < 1 || port > MAX_PORT + 1 - replicas)) {
            throw new Failure("--port %d is out of range. Choose from 1 to %d.", port, MAX_PORT + 1 - replicas);
        }
        List<Service> services = services();
        if (files != null && !Files.isDirectory(files)) {
            throw new Failure("--files %s is not a folder. Name one that exists.", files);
        }
        if (catalog != null && !Files.isRegularFile(catalog)) {
            throw new Failure("--catalog %s is not a file. Name a CSV file that exists.", catalog);
        }
        if (catalog != null && !services.contains(Service.CATALOG)) {
            throw new Failure("--catalog needs the catalog service. Add it to --tools.");
        }
        return new StackPlan(
                port != null ? port : defaultPort,
                replicas,
                services,
                files == null ? null : files.toAbsolutePath().normalize(),
                catalog == null ? null : catalog.toAbsolutePath().normalize(),
                model(),
                weatherUrl == null ? null : Urls.http("--weather-url", weatherUrl),
                kafka == null ? null : reachableKafka(kafka),
                database == null ? null : reachableDatabase(database));
    }

    private List<Service> services() {
        if (tools == null) {
            return Service.tools();
        }
        return tools.stream()
                .map(String::strip)
                .filter(name -> !name.isEmpty() && !name.equals("none"))
                .map(StackOptions::service)
                .distinct()
                .toList();
    }

    private static Service service(String name) {
        return Service.tools().stream()
                .filter(tool -> name.equals(tool.serviceName()) || name.equals(tool.processName()))
                .findFirst()
                .orElseThrow(() -> new Failure(
                        "--tools: there is no bundled service '%s'. Choose from %s.",
                        name,
                        String.join(
                                ", ",
                                Service.tools().stream()
                                        .map(Service::serviceName)
                                        .toList())));
    }

    private StackPlan.@Nullable Model model() {
        if (modelUrl == null && model == null) {
            if (protocol != null || toolFormat != null) {
                throw new Failure(
                        "--model-protocol and --tool-format describe your model. Add --model-url and --model.");
            }
            return null;
        }
        if (modelUrl == null || model == null) {
            throw new Failure("--model-url and --model go together,"
                    + " as in --model-url http://localhost:11434/v1 --model qwen3.");
        }
        return new StackPlan.Model(
                Urls.http("--model-url", modelUrl),
                model,
                oneOf("--model-protocol", protocol, List.of("chat_completions", "responses", "messages")),
                oneOf("--tool-format", toolFormat, List.of("native", "hermes", "llama")));
    }

    private static @Nullable String oneOf(String flag, @Nullable String value, List<String> choices) {
        if (value != null && !choices.contains(value)) {
            throw new Failure("%s '%s' is not known. Choose from %s.", flag, value, String.join(", ", choices));
        }
        return value;
    }

    private static String reachableKafka(String servers) {
        String server = "([\\w.-]+|\\[[\\p{XDigit}:]+]):\\d{1,5}";
        if (!servers.matches(server + "(," + server + ")*")) {
            throw new Failure("--kafka '%s' is not HOST:PORT. Write it like localhost:9092.", servers);
        }
        if (Arrays.stream(servers.split(",")).noneMatch(each -> Probes.isReady("kafka://" + each))) {
            throw new Failure("nothing answers at --kafka %s. Start that broker, or leave the flag out.", servers);
        }
        return servers;
    }

    private static Database reachableDatabase(String url) {
        Database parsed = Database.parse(url, System.getenv());
        if (!parsed.isReachable()) {
            throw new Failure("nothing answers at --database %s. Start that server, or leave the flag out.", parsed);
        }
        return parsed;
    }
}
