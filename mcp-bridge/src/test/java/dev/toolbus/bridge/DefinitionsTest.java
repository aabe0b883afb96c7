package dev.toolbus.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.toolbus.sdk.Effect;
import dev.toolbus.sdk.internal.spi.ServedTool;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import io.modelcontextprotocol.spec.McpSchema.ToolAnnotations;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class DefinitionsTest {
    private record Settings(
            Optional<String> command,
            Optional<URI> url,
            Optional<String> header,
            Optional<Set<String>> tools,
            Optional<Set<String>> approval,
            boolean trustAnnotations,
            Duration timeout)
            implements BridgeConfig {}

    private static final List<Tool> TOOLS = List.of(
            tool("read", ToolAnnotations.builder().readOnlyHint(true).build()),
            tool("write", ToolAnnotations.builder().idempotentHint(true).build()),
            tool("move", ToolAnnotations.builder().destructiveHint(false).build()),
            tool("bare", null));

    @Test
    void annotationsGiveEffectsAndApprovalIsByNameOrForAllThatAreUnsafe() {
        assertThat(served(TOOLS, Map.of("mcp.approval", "unsafe,write")))
                .extracting(ServedTool::name, ServedTool::effect, ServedTool::approval)
                .containsExactly(
                        tuple("read", Effect.READ_ONLY, false),
                        tuple("write", Effect.IDEMPOTENT, true),
                        tuple("move", Effect.UNSAFE, true),
                        tuple("bare", Effect.UNSAFE, true));
    }

    @Test
    void servesOnlyTheChosenToolsAndCanDistrustTheServer() {
        assertThat(served(TOOLS, Map.of("mcp.tools", "read", "mcp.trust-annotations", "false")))
                .extracting(ServedTool::name, ServedTool::effect)
                .containsExactly(tuple("read", Effect.UNSAFE));
    }

    @Test
    void makesNamesThatTheRegistryTakes() {
        List<Tool> tools = List.of(tool("git/log", null), tool("git log", null), tool("x".repeat(100), null));

        assertThat(served(tools, Map.of())).extracting(ServedTool::name).containsExactly("git_log", "x".repeat(64));
    }

    @Test
    void refusesSettingsThatCannotWorkWithoutQuotingASecret() {
        assertThatThrownBy(() -> new Transports(config(Map.of()))).hasMessageContaining("Set one of MCP_COMMAND");
        assertThatThrownBy(() -> new Transports(config(Map.of("mcp.url", "localhost:3001"))))
                .hasMessageContaining("MCP_URL");
        assertThatThrownBy(() -> new Transports(config(Map.of("mcp.url", "http://a", "mcp.header", "Bearer secret"))))
                .hasMessageContaining("MCP_HEADER")
                .hasMessageNotContaining("secret");
    }

    private static List<ServedTool> served(List<Tool> tools, Map<String, String> settings) {
        return new Definitions(config(settings)).of(tools, tool -> (arguments, context) -> null);
    }

    private static BridgeConfig config(Map<String, String> settings) {
        Function<String, Optional<String>> setting = name -> Optional.ofNullable(settings.get("mcp." + name));
        return new Settings(
                Optional.empty(),
                setting.apply("url").map(URI::create),
                setting.apply("header"),
                setting.apply("tools").map(names -> Set.of(names.split(","))),
                setting.apply("approval").map(names -> Set.of(names.split(","))),
                setting.apply("trust-annotations").map(Boolean::valueOf).orElse(true),
                Duration.ofSeconds(30));
    }

    private static Tool tool(String name, ToolAnnotations hints) {
        return Tool.builder(name, Map.of("type", "object")).annotations(hints).build();
    }
}
