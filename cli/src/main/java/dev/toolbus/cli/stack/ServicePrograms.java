package dev.toolbus.cli.stack;

import dev.toolbus.cli.stack.Program.Tier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The command line and environment of each of the project's own services. */
record ServicePrograms(Installation installation, StackPlan plan, String kafka, Database database) {

    Program orchestrator(int replica, int port, String adminToken) {
        Map<String, String> environment = new HashMap<>();
        environment.put("TOOLBUS_ADMIN_TOKEN", adminToken);
        putIfGiven(environment, StackPlan.MODEL_KEY_VARIABLE, System.getenv(StackPlan.MODEL_KEY_VARIABLE));
        Service service = Service.ORCHESTRATOR;
        return program(service, service.processName() + "-" + replica, Tier.ORCHESTRATOR, port, environment);
    }

    Program tool(Service tool, int port, List<String> orchestrators, String workerToken) {
        Map<String, String> environment = new HashMap<>();
        environment.put("TOOLBUS_URL", String.join(",", orchestrators));
        environment.put("TOOLBUS_TOKEN", workerToken);
        environment.put("TOOLBUS_SHARED_WITH", "*");
        switch (tool) {
            case WEATHER -> {
                putIfGiven(environment, "WEATHER_GEOCODING_URL", plan.weatherUrl());
                putIfGiven(environment, "WEATHER_FORECAST_URL", plan.weatherUrl());
            }
            case FILES -> {
                if (plan.files() != null || System.getenv("FILES_ROOTS") == null) {
                    String root = Objects.requireNonNullElse(plan.files(), installation.sampleFiles())
                            .toString();
                    // The setting is a list, in which a backslash escapes a comma.
                    environment.put("FILES_ROOTS", root.replace("\\", "\\\\").replace(",", "\\,"));
                }
            }
            case CATALOG -> putIfGiven(environment, "CATALOG_FILE", plan.catalog());
            default -> {}
        }
        return program(tool, tool.processName(), Tier.TOOL, port, environment);
    }

    private Program program(Service service, String name, Tier tier, int port, Map<String, String> environment) {
        environment.put("QUARKUS_HTTP_HOST", Ports.HOST);
        environment.put("QUARKUS_HTTP_PORT", Integer.toString(port));
        environment.put("KAFKA_BOOTSTRAP_SERVERS", kafka);
        if (service.usesDatabase()) {
            environment.putAll(database.environment());
        }
        String url = Ports.url(port);
        List<String> command = service.isNative()
                ? Jvm.command(service.processName(), installation.executable(service))
                : Jvm.command(
                        service.processName(), "-jar", installation.jar(service).toString());
        return new Program(name, tier, url, command, environment, () -> Probes.isReady(url), "TERM");
    }

    private static void putIfGiven(Map<String, String> environment, String name, @Nullable Object value) {
        if (value != null) {
            environment.put(name, value.toString());
        }
    }
}
