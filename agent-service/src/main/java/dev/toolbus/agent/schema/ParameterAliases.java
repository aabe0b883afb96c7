package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Anthropic refuses a tool whose parameter is called {@code $top}, {@code filter[name]} or {@code año}. Such a one is
 * offered under an alias, with its real name as its {@code title}, from where that is put back.
 */
public final class ParameterAliases {
    private static final Pattern TAKEN_BY_ALL = Pattern.compile("[\\w.-]{1,64}");
    private static final int MAX_STEM = 56;

    private ParameterAliases() {}

    /** In place, on a schema whose properties are all objects. */
    static void assign(ObjectNode schema) {
        JsonNode declared = schema.path("properties");
        Map<String, String> aliases = new HashMap<>();
        ObjectNode properties = schema.putObject("properties");
        declared.forEachEntry((name, property) -> {
            String alias = name;
            if (!TAKEN_BY_ALL.matcher(name).matches()) {
                alias = stem(name);
                // The number of those before it is unique, so a search from there is short.
                for (int n = properties.size() + 1; declared.has(alias) || properties.has(alias); n++) {
                    alias = stem(name) + "_" + n;
                }
                ((ObjectNode) property).put("title", name);
                aliases.put(name, alias);
            }
            properties.set(alias, property);
        });
        if (!aliases.isEmpty() && schema.get("required") instanceof ArrayNode required) {
            ArrayNode renamed = schema.putArray("required");
            required.forEach(name -> renamed.add(aliases.getOrDefault(name.asText(), name.asText())));
        }
    }

    /** The arguments under their real names. {@code isReal} tells the names that the full schema declares. */
    public static ObjectNode restore(ObjectNode arguments, JsonNode offered, Predicate<String> isReal) {
        ObjectNode restored = arguments.objectNode();
        arguments.forEachEntry((key, value) -> {
            String title = offered.path("properties").path(key).path("title").asText(key);
            boolean aliased =
                    !TAKEN_BY_ALL.matcher(title).matches() && key.startsWith(stem(title)) && !isReal.test(key);
            restored.set(aliased ? title : key, value);
        });
        return restored;
    }

    private static String stem(String name) {
        String stem = name.replaceAll("[^\\w.-]+", "_");
        return stem.isEmpty() ? "_" : stem.substring(0, Math.min(stem.length(), MAX_STEM));
    }
}
