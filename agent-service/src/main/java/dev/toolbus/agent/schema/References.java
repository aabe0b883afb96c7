package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.validation.Refusal;
import java.util.IdentityHashMap;

/**
 * Confines every {@code $ref} to a part of the same schema that has been checked. Recursion through a property or an item
 * ends with the value and is fine; a circle that stays on one value would never end.
 */
final class References {
    private static final int MAX_CHAIN = 64;
    private static final int IN_PROGRESS = -1;

    private final JsonNode root;
    private final IdentityHashMap<JsonNode, String> paths;
    private final IdentityHashMap<JsonNode, Integer> chainLengths = new IdentityHashMap<>();

    private References(JsonNode root, IdentityHashMap<JsonNode, String> paths) {
        this.root = root;
        this.paths = paths;
    }

    /** {@code paths} has every subschema of {@code root}, by identity. */
    static void check(JsonNode root, IdentityHashMap<JsonNode, String> paths) {
        References references = new References(root, paths);
        paths.keySet().forEach(schema -> references.chainFrom(schema, 0));
    }

    private int chainFrom(JsonNode schema, int behind) {
        String path = paths.getOrDefault(schema, "");
        Integer known = chainLengths.putIfAbsent(schema, IN_PROGRESS);
        if (known != null && known == IN_PROGRESS) {
            throw SchemaIntake.refuse(path, "refers back to itself through $ref alone; break the circle.");
        }
        int length = known == null ? 0 : known;
        if (behind + length > MAX_CHAIN) {
            throw SchemaIntake.refuse(path, "is in a chain of more than %d $refs; shorten it.".formatted(MAX_CHAIN));
        }
        if (known != null) {
            return length;
        }
        if (schema.has("$ref")) {
            JsonNode target = resolve(schema.get("$ref").asText(), path);
            length = target.isObject() ? 1 + chainFrom(target, behind + 1) : 0;
        }
        for (Subschemas.Child child : Subschemas.of(schema)) {
            if (child.sameValue()) {
                length = Math.max(length, 1 + chainFrom(child.schema(), behind + 1));
            }
        }
        chainLengths.put(schema, length);
        return length;
    }

    private JsonNode resolve(String ref, String path) {
        JsonNode target = Subschemas.target(root, ref);
        if (!target.isBoolean() && !paths.containsKey(target)) {
            throw SchemaIntake.refuse(
                    path + ".$ref",
                    "is %s, which is no part of this schema. Nothing is fetched: copy it into $defs and refer to '#/$defs/name'."
                            .formatted(Refusal.quote(ref)));
        }
        return target;
    }
}
