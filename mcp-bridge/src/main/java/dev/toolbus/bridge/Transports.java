package dev.toolbus.bridge;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.jackson2.JacksonMcpJsonMapper;
import io.modelcontextprotocol.spec.McpClientTransport;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Objects;
import java.util.function.Consumer;

/** Opens the way to the configured server. Settings that cannot work stop the start. */
@Singleton
class Transports {
    static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    private static final McpJsonMapper JSON = new JacksonMcpJsonMapper(MAPPER);

    private final BridgeConfig config;
    private final HttpRequest.Builder requests = HttpRequest.newBuilder();

    Transports(BridgeConfig config) {
        if (config.command().isPresent() == config.url().isPresent()) {
            throw new IllegalStateException(
                    "Set one of MCP_COMMAND (a server to start, on stdio) and MCP_URL (a server on Streamable HTTP).");
        }
        this.config = config;
        config.url().ifPresent(Transports::check);
        config.header().ifPresent(this::addHeader);
    }

    /** {@code onLost} is told why, if the transport can tell that the server has gone. */
    McpClientTransport open(Consumer<String> onLost) throws IOException {
        if (config.command().isPresent()) {
            return new StdioTransport(new ServerProcess(config.command().get()), JSON, onLost);
        }
        URI url = config.url().orElseThrow();
        String path = url.getRawPath().isEmpty() ? "/" : url.getRawPath();
        return HttpClientStreamableHttpTransport.builder(url.resolve("/").toString())
                .endpoint(url.getRawQuery() == null ? path : path + "?" + url.getRawQuery())
                .requestBuilder(requests.copy())
                .maxResponseSize(StdioTransport.MAX_MESSAGE_BYTES)
                .jsonMapper(JSON)
                .build();
    }

    private static void check(URI url) {
        if (url.getHost() == null || !Objects.toString(url.getScheme()).matches("https?")) {
            throw new IllegalStateException("MCP_URL is not an HTTP address. Write it like http://host:3001/mcp.");
        }
    }

    private void addHeader(String header) {
        String[] parts = header.split(":", 2);
        try {
            requests.header(parts[0].strip(), parts[1].strip());
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            // Without the cause, which quotes the secret.
            throw new IllegalStateException("MCP_HEADER is not a header. Write it like 'Authorization: Bearer abc'.");
        }
    }
}
