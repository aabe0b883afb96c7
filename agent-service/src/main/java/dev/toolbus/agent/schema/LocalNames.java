package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rewrites each {@code $ref} to an {@code $anchor} or an {@code $id} of the same schema as a JSON pointer. */
final class LocalNames {
    private static final String NOWHERE = "schema:/";
    private static final int MAX_ADDRESS = 500;

    private final Map<String, JsonNode> named = new HashMap<>();
    private final IdentityHashMap<ObjectNode, String> bases = new IdentityHashMap<>();
    private final IdentityHashMap<JsonNode, String> pointers = new IdentityHashMap<>();

    private LocalNames() {}

    /** Returns whether any changed. What it cannot resolve is left for {@link References} to judge. */
    static boolean toPointers(ObjectNode root) {
        LocalNames names = new LocalNames();
        names.named.put(NOWHERE, root);
        names.collect(root, NOWHERE);
        IdentityHashMap<ObjectNode, JsonNode> targets = new IdentityHashMap<>();
        names.bases.forEach((schema, base) -> {
            String ref = schema.path("$ref").asText();
            JsonNode target = ref.isEmpty() ? null : names.find(ref, base);
            if (target != null && target.isObject() && !isSame(target, Subschemas.target(root, ref))) {
                targets.put(schema, target);
            }
        });
        if (!targets.isEmpty()) {
            names.locate(root, "#");
            targets.forEach((schema, target) -> schema.put(
                    "$ref",
                    names.pointers.getOrDefault(target, schema.get("$ref").asText())));
            // An inner $id would give the pointers another meaning.
            names.bases.keySet().stream()
                    .filter(schema -> !isSame(schema, root))
                    .forEach(schema -> schema.remove("$id"));
        }
        return !targets.isEmpty();
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isSame(JsonNode one, JsonNode other) {
        return one == other;
    }

    private void collect(ObjectNode schema, String outer) {
        String id = schema.path(schema.has("$id") ? "$id" : "id").asText();
        String own = resolve(outer, id.split("#", -1)[0]);
        String base = own.length() > MAX_ADDRESS ? outer : own;
        named.putIfAbsent(base, schema);
        for (String anchor : List.of(schema.path("$anchor").asText(), fragment(id))) {
            named.putIfAbsent(base + "#" + anchor, schema);
        }
        // Draft 4's name for it, and draft 7's way to write an anchor: later drafts refuse both.
        if (schema.path("id").isTextual() || !fragment(id).isEmpty()) {
            schema.remove(List.of("id", "$id"));
        }
        bases.put(schema, base);
        Subschemas.of(schema).forEach(child -> collect((ObjectNode) child.schema(), base));
    }

    private @Nullable JsonNode find(String ref, String base) {
        String document = resolve(base, ref.split("#", -1)[0]);
        String fragment = fragment(ref);
        if (!fragment.isEmpty() && !fragment.startsWith("/")) {
            return named.get(document + "#" + fragment);
        }
        JsonNode resource = named.get(document);
        return resource == null ? null : Subschemas.target(resource, "#" + fragment);
    }

    private static String fragment(String address) {
        return address.contains("#") ? address.substring(address.indexOf('#') + 1) : "";
    }

    private static String resolve(String base, String address) {
        if (address.isEmpty()) {
            return base;
        }
        try {
            return URI.create(base).resolve(address).toString();
        } catch (IllegalArgumentException notAnAddress) {
            return address;
        }
    }

    private void locate(JsonNode node, String pointer) {
        if (pointer.length() > MAX_ADDRESS) {
            return;
        }
        pointers.put(node, pointer);
        node.forEachEntry((key, child) -> {
            String step = URLEncoder.encode(key.replace("~", "~0").replace("/", "~1"), StandardCharsets.UTF_8);
            locate(
                    child,
                    pointer + "/" + step.replace("+", "%20").replace("%24", "$").replace("%7E", "~"));
        });
        for (int i = 0; node.isArray() && i < node.size(); i++) {
            locate(node.get(i), pointer + "/" + i);
        }
    }
}
