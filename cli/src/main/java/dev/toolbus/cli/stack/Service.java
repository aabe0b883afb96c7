package dev.toolbus.cli.stack;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The project's deployables. */
public enum Service {
    ORCHESTRATOR("agent-service"),
    WEATHER("tool-weather"),
    ORDERS("tool-orders"),
    FILES("tool-files"),
    CATALOG("tool-catalog"),
    CALCULATOR("examples/calculator"),
    WEB("tool-web");

    private final String module;

    Service(String module) {
        this.module = module;
    }

    public static List<Service> tools() {
        return Arrays.stream(values()).filter(each -> each != ORCHESTRATOR).toList();
    }

    /** The name under which a tool registers. */
    public String serviceName() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String processName() {
        return Path.of(module).getFileName().toString();
    }

    String module() {
        return module;
    }

    boolean isNative() {
        return List.of(System.getenv().getOrDefault("TOOLBUS_NATIVE", "").split(",", -1))
                .contains(module);
    }

    boolean usesDatabase() {
        return this == ORCHESTRATOR || this == ORDERS || this == CATALOG;
    }
}
