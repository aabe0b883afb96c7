package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Copies a schema with what each {@code $ref} points to written in its place, as one more {@code allOf}. Recursion, and
 * repeats past a budget, name the first copy in words, so the size stays bounded.
 */
final class Inlining {
    private static final int MAX_REPEATED = 32 * 1024;
    private static final int MAX_GROWTH = 8;
    private static final int MAX_DEPTH = 64;
    private static final List<String> BOOKKEEPING = List.of(
            "$ref", "$defs", "definitions", "$schema", "$id", "$anchor", "$dynamicAnchor", "$comment", "discriminator");

    private final JsonNode root;
    private final IdentityHashMap<JsonNode, String> firstPlace = new IdentityHashMap<>();
    private final IdentityHashMap<JsonNode, String> enclosing = new IdentityHashMap<>();
    private int room;

    private Inlining(JsonNode root) {
        this.root = root;
        this.room = Math.min(MAX_REPEATED, MAX_GROWTH * root.toString().length());
    }

    static ObjectNode of(ObjectNode schema) {
        return new Inlining(schema).copy(schema, "", 0, false);
    }

    private ObjectNode copy(ObjectNode schema, String place, int depth, boolean paidFor) {
        String first = firstPlace.putIfAbsent(schema, place);
        if (enclosing.containsKey(schema)) {
            return mention(schema, enclosing.get(schema));
        }
        if (first != null && !paidFor) {
            room -= room < 0 ? 0 : schema.toString().length();
            if (room < 0) {
                return mention(schema, first);
            }
        }
        enclosing.put(schema, place);
        ObjectNode own = Json.object().setAll(schema);
        ObjectNode copy = Subschemas.map(
                own.remove(BOOKKEEPING),
                (name, child) -> copy(child, name.isEmpty() ? place : name, depth + 1, first != null));
        JsonNode target = Subschemas.target(root, schema.path("$ref").asText());
        if (target instanceof ObjectNode object && depth < MAX_DEPTH) {
            copy.withArrayProperty("allOf").add(copy(object, place, depth + 1, false));
        }
        enclosing.remove(schema);
        return copy;
    }

    private static ObjectNode mention(ObjectNode schema, String place) {
        ObjectNode mention = Json.object();
        if (schema.has("type")) {
            mention.set("type", schema.get("type"));
        }
        String name = place.length() > 64 ? place.substring(0, 64) + "…" : place;
        return mention.put("description", "Same form as " + (name.isEmpty() ? "the whole object" : name) + ".");
    }
}
