package dev.toolbus.agent.api.mcp;

import dev.toolbus.agent.api.rest.ConsoleLinks.Console;
import dev.toolbus.agent.runs.Origin;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.modern.server.McpHeaders;
import io.modelcontextprotocol.modern.server.McpRequestContext;
import io.modelcontextprotocol.modern.server.transport.McpHeaderDecoder;
import io.modelcontextprotocol.server.transport.HeaderAccessor;
import io.vertx.core.MultiMap;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;

/** Who sent a message, carried through the library to the tools. */
record Client(Origin origin, Console console, MultiMap headers) implements HeaderAccessor {
    private static final String KEY = Client.class.getName();

    static Client of(McpRequestContext request) {
        return (Client) request.transportContext().get(KEY);
    }

    /** Only the newest revision mirrors parts of a message in headers. */
    McpTransportContext context(boolean mirrors) {
        McpHeaders mirrored = mirrors ? McpHeaderDecoder.headers(this) : McpHeaders.NOT_MIRRORED;
        return McpTransportContext.create(Map.of(KEY, this, McpHeaders.TRANSPORT_CONTEXT_KEY, mirrored));
    }

    boolean takesEvents() {
        return getHeader("Accept").stream().anyMatch(accepted -> accepted.contains(MediaType.SERVER_SENT_EVENTS));
    }

    @Override
    public List<String> getHeader(String name) {
        return headers.getAll(name);
    }

    @Override
    public List<String> getHeaderNames() {
        return List.copyOf(headers.names());
    }
}
