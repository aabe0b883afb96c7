package dev.toolbus.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.spec.McpClientTransport;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jboss.logging.Logger;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * MCP on a child's standard streams. The library's own transport decodes with the platform's charset, stops reading at
 * the first line that is not a message, and tells nobody when the child dies.
 */
final class StdioTransport implements McpClientTransport {
    static final int MAX_MESSAGE_BYTES = 16 * 1024 * 1024;

    private static final Logger LOG = Logger.getLogger(StdioTransport.class);

    private final ServerProcess server;
    private final McpJsonMapper json;
    private final Consumer<String> onLost;

    StdioTransport(ServerProcess server, McpJsonMapper json, Consumer<String> onLost) {
        this.server = server;
        this.json = json;
        this.onLost = onLost;
    }

    @Override
    public Mono<Void> connect(Function<Mono<JSONRPCMessage>, Mono<JSONRPCMessage>> session) {
        return Mono.fromRunnable(() -> {
            Thread reader = new Thread(() -> onLost.accept(readUntilLost(session)), "mcp-stdout");
            reader.setDaemon(true);
            reader.start();
        });
    }

    @Override
    public Mono<Void> sendMessage(JSONRPCMessage message) {
        // A server that is not reading blocks the write, which must not happen on an event loop.
        return Mono.fromCallable(() -> {
                    server.writeLine(json.writeValueAsBytes(message));
                    return message;
                })
                .subscribeOn(Schedulers.boundedElastic())
                .then();
    }

    @Override
    public <T> T unmarshalFrom(Object data, TypeRef<T> type) {
        return json.convertValue(data, type);
    }

    @Override
    public Mono<Void> closeGracefully() {
        return Mono.fromRunnable(server::stop);
    }

    /** Returns why no more can be read. */
    private String readUntilLost(Function<Mono<JSONRPCMessage>, Mono<JSONRPCMessage>> session) {
        try (InputStream output = new BufferedInputStream(server.output())) {
            ByteArrayOutputStream line = new ByteArrayOutputStream();
            for (int next = output.read(); next >= 0; next = output.read()) {
                if (next == '\n') {
                    deliver(line.toString(UTF_8), session);
                    line.reset();
                } else if (line.size() < MAX_MESSAGE_BYTES) {
                    line.write(next);
                } else {
                    return "it sent a message of over 16 MiB";
                }
            }
            return server.describeExit();
        } catch (IOException e) {
            return server.describeExit();
        }
    }

    private void deliver(String line, Function<Mono<JSONRPCMessage>, Mono<JSONRPCMessage>> session) {
        try {
            if (!line.isBlank()) {
                session.apply(Mono.just(McpSchema.deserializeJsonRpcMessage(json, line)))
                        .subscribe();
            }
        } catch (IOException | RuntimeException notAMessage) {
            LOG.warnf("Ignored %d characters of the server's output that are not an MCP message", line.length());
        }
    }
}
