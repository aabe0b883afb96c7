package dev.toolbus.bridge;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.sdk.Effect;
import dev.toolbus.sdk.ToolException;
import dev.toolbus.sdk.internal.spi.Invocation;
import dev.toolbus.sdk.internal.spi.ServedTool;
import dev.toolbus.sdk.internal.spi.ToolSource;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jboss.logging.Logger;

/** The MCP server's tools, as the SDK serves them. */
@Singleton
class BridgedTools implements ToolSource {
    private static final Logger LOG = Logger.getLogger(BridgedTools.class);
    private static final Duration PAST_THE_DEADLINE = Duration.ofMillis(100);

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
                .map(tools -> definitions.of(
                        tools, tool -> (arguments, context) -> bind(tool, arguments, context.deadline())));
    }

    /** A server that is away is found here, before the claim, so that even an unsafe call can be tried again. */
    private Invocation bind(Tool tool, ObjectNode arguments, Instant deadline) {
        Session session = server.session()
                .orElseThrow(() -> ToolException.retryable("The MCP server behind this tool is not running."));
        CallToolRequest request = CallToolRequest.builder(tool.name())
                .arguments(Transports.MAPPER.convertValue(arguments, new TypeReference<>() {}))
                .build();
        return new Invocation.Async(() -> Uni.createFrom()
                .completionStage(() -> session.call(request).toFuture())
                .onFailure()
                .recoverWithUni(failure -> unanswered(tool, failure, deadline))
                .map(Outputs::of));
    }

    private Uni<CallToolResult> unanswered(Tool tool, Throwable failure, Instant deadline) {
        if (failure instanceof McpError refusal && refusal.getJsonRpcError() != null) {
            return Uni.createFrom()
                    .failure(new ToolException(refusal.getJsonRpcError().message()));
        }
        LOG.warnf("The MCP server did not answer a call: %s", McpError.findRootCause(failure));
        server.checkNow();
        return definitions.effect(tool) == Effect.UNSAFE
                ? silenceUntil(deadline, failure)
                : Uni.createFrom().failure(ToolException.retryable("The MCP server gave no answer."));
    }

    /**
     * Any result would end the call as failed, though it may have taken effect. The SDK sends none for an exception past
     * the deadline, so the call ends as unknown, as it does when a tool's own process dies.
     */
    private static Uni<CallToolResult> silenceUntil(Instant deadline, Throwable failure) {
        long leftMs = Math.max(0, Duration.between(Instant.now(), deadline).toMillis());
        return Uni.createFrom()
                .<CallToolResult>nothing()
                .ifNoItem()
                .after(Duration.ofMillis(leftMs).plus(PAST_THE_DEADLINE))
                .failWith(failure);
    }
}
