package dev.toolbus.agent.api.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.validation.Refusal;
import io.modelcontextprotocol.modern.McpException;
import io.modelcontextprotocol.modern.McpHttp.Headers;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.modern.McpSchema.ErrorCodes;
import io.modelcontextprotocol.modern.McpSchema.MetaKeys;
import io.modelcontextprotocol.modern.server.transport.McpHeaderDecoder;
import java.util.List;

/** Tells which revision a request speaks, and holds it to that revision's rules for HTTP. */
final class Revisions {
    private static final String NEWEST = McpSchema.LATEST_PROTOCOL_VERSION;

    private Revisions() {}

    static boolean usesHandshake(Client client, String method, JsonNode params) {
        if (params.path("_meta").has(MetaKeys.PROTOCOL_VERSION)) {
            return false;
        }
        String named = client.headers().get(Headers.MCP_PROTOCOL_VERSION);
        if (named == null || method.equals(Handshake.INITIALIZE) || Handshake.REVISIONS.contains(named)) {
            return true;
        }
        if (named.equals(NEWEST)) {
            return false;
        }
        throw new McpException(
                ErrorCodes.UNSUPPORTED_PROTOCOL_VERSION,
                "%s is %s; give %s or one of %s."
                        .formatted(Headers.MCP_PROTOCOL_VERSION, Refusal.quote(named), NEWEST, Handshake.REVISIONS),
                new McpSchema.UnsupportedProtocolVersionData(List.of(NEWEST), named));
    }

    /** A gateway may decide by these headers, so they must say what the body says. */
    static void checkMirroredHeaders(Client client, String method, JsonNode params) {
        JsonNode revision = params.path("_meta").path(MetaKeys.PROTOCOL_VERSION);
        if (revision.isTextual()) {
            require(client, Headers.MCP_PROTOCOL_VERSION, revision.asText());
        }
        require(client, Headers.MCP_METHOD, method);
        if (method.equals(McpSchema.METHOD_TOOLS_CALL) && params.path("name").isTextual()) {
            require(client, Headers.MCP_NAME, params.path("name").asText());
        }
    }

    private static void require(Client client, String name, String expected) {
        List<String> given = client.getHeader(name);
        if (given.size() != 1 || !expected.equals(McpHeaderDecoder.decodeValue(given.get(0)))) {
            throw new McpException(
                    ErrorCodes.HEADER_MISMATCH,
                    "Send the header %s once, as %s, which the body says.".formatted(name, Refusal.quote(expected)));
        }
    }
}
