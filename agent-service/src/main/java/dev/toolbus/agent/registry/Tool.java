package dev.toolbus.agent.registry;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.registry.search.ToolTerms;
import dev.toolbus.agent.registry.search.ToolTermsCache;
import dev.toolbus.agent.validation.Refusal;
import java.util.regex.Pattern;

/** One version of a tool, as checked and with every default filled in. */
public record Tool(
        String name,
        int version,
        String description,
        ObjectNode parameters,
        Effect effect,
        long timeoutMs,
        boolean approval,
        boolean ownerOnly) {
    public static final String NAME_FORM = "^[A-Za-z0-9_.-]{1,64}$";

    private static final Pattern NAME = Pattern.compile(NAME_FORM);

    public static String checkName(String field, String name) {
        // A URL's path cannot hold '.' or '..' as a segment.
        if (!NAME.matcher(name).matches() || name.equals(".") || name.equals("..")) {
            throw Refusal.invalid(
                    field,
                    "%s is %s; use 1 to 64 letters, digits, '_', '-' or '.'.".formatted(field, Refusal.quote(name)));
        }
        return name;
    }

    Tool withVersion(int next) {
        return new Tool(name, next, description, parameters, effect, timeoutMs, approval, ownerOnly);
    }

    ToolTerms terms(String service, ToolTermsCache cache) {
        return cache.of(service, name, description, parameters);
    }
}
