package dev.toolbus.bridge;

import io.modelcontextprotocol.client.McpAsyncClient;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.Implementation;
import io.modelcontextprotocol.spec.McpSchema.ListToolsResult;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One connection to the server. Once it is lost, whatever waits on it fails at once. */
final class Session {
    /** Long enough for npx or uvx to install a server first. */
    private static final Duration START_TIMEOUT = Duration.ofMinutes(2);

    private static final Duration LIST_TIMEOUT = Duration.ofSeconds(20);

    private final Sinks.Empty<Void> lost = Sinks.empty();
    private final AtomicInteger runningCalls = new AtomicInteger();
    private final Duration callTimeout;
    private final McpAsyncClient client;
    private volatile boolean open = true;

    /** {@code onChange} runs when the server announces other tools, or goes away. */
    Session(Transports transports, String bridgeVersion, Duration callTimeout, Runnable onChange) throws IOException {
        this.callTimeout = callTimeout;
        this.client = McpClient.async(transports.open(why -> {
                    lose(why);
                    onChange.run();
                }))
                .clientInfo(Implementation.builder("toolbus-mcp-bridge", bridgeVersion)
                        .build())
                .initializationTimeout(START_TIMEOUT)
                .requestTimeout(START_TIMEOUT.plus(callTimeout))
                .toolsChangeConsumer(tools -> Mono.fromRunnable(onChange))
                .build();
    }

    /** Blocks until every page has come. The first use also makes the handshake. */
    List<Tool> listTools() {
        if (!client.isInitialized()) {
            unlessLost(client.initialize()).block();
        }
        return Objects.requireNonNull(unlessLost(client.listTools())
                .map(ListToolsResult::tools)
                .timeout(LIST_TIMEOUT)
                .block());
    }

    Mono<CallToolResult> call(CallToolRequest request) {
        return unlessLost(client.callTool(request))
                .timeout(callTimeout)
                .doFirst(runningCalls::incrementAndGet)
                .doFinally(signal -> runningCalls.decrementAndGet());
    }

    boolean isOpen() {
        return open;
    }

    boolean isBusy() {
        return runningCalls.get() > 0;
    }

    void close() {
        lose("the connection was closed");
        client.closeGracefully()
                .timeout(Duration.ofSeconds(5))
                .onErrorComplete()
                .block();
    }

    private synchronized void lose(String why) {
        if (open) {
            open = false;
            lost.emitError(new IOException(why), Sinks.EmitFailureHandler.FAIL_FAST);
        }
    }

    private <T> Mono<T> unlessLost(Mono<T> request) {
        return Mono.firstWithSignal(lost.asMono().then(Mono.empty()), request);
    }
}
