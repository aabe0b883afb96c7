package dev.toolbus.agent.api.mcp;

import dev.toolbus.agent.digest.Digests;
import java.util.regex.Pattern;

/**
 * A tool's name for MCP clients, which pass it on to providers. It depends on the tool's address alone, so no other
 * team's registration can change it or take it over.
 */
final class McpToolNames {
    private static final String JOINT = "__";
    private static final int MAX_LENGTH = 64;
    private static final int HASH_LENGTH = 12;
    private static final Pattern ACCEPTED = Pattern.compile("[A-Za-z0-9_-]{1," + MAX_LENGTH + "}");
    private static final Pattern SEPARATORS = Pattern.compile("[^A-Za-z0-9-]+");

    private McpToolNames() {}

    /** A plain name splits at its first joint, and a hashed one has no joint, so no two are alike. */
    static String of(String service, String tool) {
        String plain = service + JOINT + tool;
        if (plain.indexOf(JOINT) == service.length() && ACCEPTED.matcher(plain).matches()) {
            return plain;
        }
        return stem(plain) + "-" + Digests.sha256(service + "/" + tool).substring(0, HASH_LENGTH);
    }

    /** False only if no tool of the service can have the name. */
    static boolean mayBeOf(String service, String name) {
        return name.startsWith(stem(service));
    }

    private static String stem(String text) {
        String stem = SEPARATORS.matcher(text).replaceAll("_");
        return stem.substring(0, Math.min(stem.length(), MAX_LENGTH - HASH_LENGTH - 1));
    }
}
