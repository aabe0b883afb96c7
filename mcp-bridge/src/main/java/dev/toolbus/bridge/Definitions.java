package dev.toolbus.bridge;

import dev.toolbus.sdk.Effect;
import dev.toolbus.sdk.internal.spi.ServedTool;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import io.modelcontextprotocol.spec.McpSchema.ToolAnnotations;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/** Turns the definitions of MCP into those of the registry. */
final class Definitions {
    private static final Logger LOG = Logger.getLogger(Definitions.class);
    private static final int MAX_NAME_LENGTH = 64;
    private static final String EVERY_UNSAFE_TOOL = "unsafe";

    private final BridgeConfig config;

    Definitions(BridgeConfig config) {
        this.config = config;
    }

    List<ServedTool> of(List<Tool> tools, Function<Tool, ServedTool.Binder> binders) {
        warnOfUnknownNames(tools);
        Map<String, ServedTool> served = new LinkedHashMap<>();
        for (Tool tool : tools) {
            if (config.tools().map(chosen -> chosen.contains(tool.name())).orElse(true)) {
                ServedTool definition = define(tool, binders.apply(tool));
                if (served.putIfAbsent(definition.name(), definition) != null) {
                    LOG.warnf("Left out a second tool whose name comes to '%s'", definition.name());
                }
            }
        }
        return List.copyOf(served.values());
    }

    Effect effect(Tool tool) {
        ToolAnnotations hints = tool.annotations();
        if (hints == null || !config.trustAnnotations()) {
            return Effect.UNSAFE;
        }
        if (Boolean.TRUE.equals(hints.readOnlyHint())) {
            return Effect.READ_ONLY;
        }
        return Boolean.TRUE.equals(hints.idempotentHint()) ? Effect.IDEMPOTENT : Effect.UNSAFE;
    }

    private ServedTool define(Tool tool, ServedTool.Binder binder) {
        String name = tool.name().replaceAll("[^A-Za-z0-9_.-]", "_");
        Set<String> approved = config.approval().orElse(Set.of());
        return new ServedTool(
                name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH)),
                Objects.requireNonNullElse(tool.description(), Objects.requireNonNullElse(tool.title(), "")),
                Transports.MAPPER.valueToTree(tool.inputSchema()),
                effect(tool),
                Math.toIntExact(config.timeout().toMillis()),
                approved.contains(tool.name())
                        || (approved.contains(EVERY_UNSAFE_TOOL) && effect(tool) == Effect.UNSAFE),
                false,
                binder);
    }

    /** A misspelt name in MCP_APPROVAL would leave a tool unguarded in silence. */
    private void warnOfUnknownNames(List<Tool> tools) {
        List<String> known = tools.stream().map(Tool::name).toList();
        Stream.concat(config.tools().stream(), config.approval().stream())
                .flatMap(Set::stream)
                .filter(name -> !known.contains(name) && !name.equals(EVERY_UNSAFE_TOOL))
                .forEach(name -> LOG.warnf("MCP_TOOLS or MCP_APPROVAL names '%s', but the server has %s", name, known));
    }
}
