package dev.toolbus.bridge;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.sdk.Effect;
import dev.toolbus.sdk.ToolException;
import dev.toolbus.sdk.spi.Invocation;
import dev.toolbus.sdk.spi.ServedTool;
import dev.toolbus.sdk.spi.ToolSource;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import org.jboss.logging.Logger;

/** The MCP server's tools, as the SDK serves them. */
@Singleton
class BridgedTools implements ToolSource {
    private static final Logger LOG = Logger.getLogger(BridgedTools.class);

    private final Server server;
    private final Definitions definitions;

    BridgedTools(Server server, BridgeConfig config) {
        this.server = server;
        this.definitions = new Definitions(config);
    }

    @Override
    public Multi<List<ServedTool>> tools() {
        return Multi.createFrom()
                .<List<Tool>>emitter(lists -> server.start(lists::emit))
                .skip()
                .repetitions()
                .map(tools -> definitions.of(tools, tool -> (arguments, context) -> bind(tool, arguments)));
    }

    /** A server that is away is found here, before the claim, so that even an unsafe call can be tried again. */
    private Invocation bind(Tool tool, ObjectNode arguments) {
        Session session = server.session()
                .orElseThrow(() -> ToolException.retryable("The MCP server behind this tool is not running."));
        CallToolRequest request = CallToolRequest.builder(tool.name())
                .arguments(Transports.MAPPER.convertValue(arguments, new TypeReference<>() {}))
                .build();
        return new Invocation.Async(() -> Uni.createFrom()
                .completionStage(() -> session.call(request).toFuture())
                .onFailure()
                .transform(failure -> explain(tool, failure))
                .map(Outputs::of));
    }

    private ToolException explain(Tool tool, Throwable failure) {
        if (failure instanceof McpError refusal && refusal.getJsonRpcError() != null) {
            return new ToolException(refusal.getJsonRpcError().message());
        }
        LOG.warnf("The MCP server did not answer a call: %s", McpError.findRootCause(failure));
        server.checkNow();
        return definitions.effect(tool) == Effect.UNSAFE
                ? new ToolException("The MCP server took the call and gave no answer. It may or may not have happened:"
                        + " check before you repeat it.")
                : ToolException.retryable("The MCP server gave no answer.");
    }
}
