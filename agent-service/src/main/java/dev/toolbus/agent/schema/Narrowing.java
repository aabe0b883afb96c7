package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The ways in which a new schema refuses arguments that the old one took. What cannot be shown to be harmless counts
 * as narrowing. Declaring a new optional property does not: callers send only what was declared.
 */
public final class Narrowing {
    private static final int MAX_STEPS = 20_000;
    private static final int MAX_DEPTH = 100;

    private final JsonNode oldRoot;
    private final JsonNode newRoot;
    private final Set<List<JsonNode>> inProgress = new HashSet<>();
    private int steps;

    private static final class TooComplex extends RuntimeException {}

    private Narrowing(JsonNode oldRoot, JsonNode newRoot) {
        this.oldRoot = oldRoot;
        this.newRoot = newRoot;
    }

    public static List<String> between(JsonNode before, JsonNode after) {
        try {
            return before.equals(after) ? List.of() : new Narrowing(before, after).compare(before, after, "");
        } catch (TooComplex e) {
            return List.of("the schema has too many alternatives to show that the change is compatible");
        }
    }

    private List<String> compare(JsonNode before, JsonNode after, String path) {
        List<JsonNode> pair = List.of(before, after);
        if (inProgress.size() > MAX_DEPTH) {
            throw new TooComplex();
        }
        if (after.isMissingNode() || after.equals(BooleanNode.TRUE) || !inProgress.add(pair)) {
            return List.of();
        }
        List<ObjectNode> offered = alternatives(after, newRoot);
        List<String> found = alternatives(before, oldRoot).stream()
                .flatMap(needed -> closest(needed, offered, path).stream())
                .distinct()
                .toList();
        inProgress.remove(pair);
        return found;
    }

    private List<String> closest(ObjectNode needed, List<ObjectNode> offered, String path) {
        String type = needed.path("type").asText();
        List<String> best = null;
        for (ObjectNode candidate : offered) {
            if (!candidate.has("type") || Types.includes(candidate.get("type").asText(), type)) {
                List<String> found = compareAlike(needed, candidate, path);
                best = best == null || found.size() < best.size() ? found : best;
            }
        }
        String lost = type.isEmpty() ? "values of any type" : "type " + type;
        return best == null ? List.of(subject(path) + " no longer takes " + lost) : best;
    }

    private List<String> compareAlike(ObjectNode before, ObjectNode after, String path) {
        step();
        List<String> found = new ArrayList<>();
        Constraints.tightened(before, after).forEach(change -> found.add(subject(path) + " " + change));
        if (mayBe(before, "object")) {
            found.addAll(compareProperties(before, after, path));
        }
        if (mayBe(before, "array") && !after.path("items").isArray()) {
            found.addAll(compare(before.path("items"), after.path("items"), path + "[]"));
        }
        return found;
    }

    private List<String> compareProperties(ObjectNode before, ObjectNode after, String path) {
        List<String> found = new ArrayList<>();
        String prefix = path.isEmpty() ? "" : path + ".";
        Set<JsonNode> wasRequired = new HashSet<>();
        before.path("required").forEach(wasRequired::add);
        after.path("required")
                .valueStream()
                .filter(name -> !wasRequired.contains(name))
                .forEach(name -> found.add(subject(prefix + name.asText()) + " is newly required"));
        JsonNode others = after.path("additionalProperties");
        boolean closed = others.equals(BooleanNode.FALSE);
        before.path("properties").forEachEntry((name, property) -> {
            JsonNode successor = after.path("properties").path(name);
            if (successor.isMissingNode() && closed) {
                found.add(subject(prefix + name) + " was removed");
            } else {
                found.addAll(compare(property, successor.isMissingNode() ? others : successor, prefix + name));
            }
        });
        found.addAll(compare(before.path("additionalProperties"), others, prefix + "*"));
        return found;
    }

    /** The schema as a choice of schemas, each with one type at most and no {@code $ref} or choice of its own. */
    private List<ObjectNode> alternatives(JsonNode schema, JsonNode root) {
        step();
        if (!(schema instanceof ObjectNode object)) {
            return schema.equals(BooleanNode.FALSE) ? List.of() : List.of(Json.object());
        }
        if (object.has("$ref")) {
            return joined(
                    object,
                    "$ref",
                    Stream.of(Subschemas.target(root, object.get("$ref").asText())),
                    root);
        }
        for (String choice : List.of("anyOf", "oneOf", "allOf")) {
            if (object.has(choice)
                    && (!choice.equals("allOf") || object.get(choice).size() == 1)) {
                return joined(object, choice, object.get(choice).valueStream(), root);
            }
        }
        List<String> types = Types.of(object);
        return types.size() <= 1
                ? List.of(object)
                : types.stream().map(type -> copy(object).put("type", type)).toList();
    }

    private List<ObjectNode> joined(ObjectNode schema, String keyword, Stream<JsonNode> branches, JsonNode root) {
        List<ObjectNode> siblings = alternatives(copy(schema).without(keyword), root);
        return branches.flatMap(branch -> alternatives(branch, root).stream())
                .flatMap(branch -> siblings.stream().map(sibling -> merged(sibling, branch)))
                .toList();
    }

    private ObjectNode merged(ObjectNode sibling, ObjectNode branch) {
        step();
        ObjectNode both = copy(sibling).setAll(branch);
        if (sibling.get("properties") instanceof ObjectNode own
                && branch.get("properties") instanceof ObjectNode more) {
            both.set("properties", copy(own).setAll(more));
        }
        if (sibling.has("required") && branch.has("required")) {
            Stream.concat(
                            sibling.get("required").valueStream(),
                            branch.get("required").valueStream())
                    .forEach(both.putArray("required")::add);
        }
        return both;
    }

    private void step() {
        if (++steps > MAX_STEPS) {
            throw new TooComplex();
        }
    }

    private static boolean mayBe(JsonNode schema, String type) {
        return schema.path("type").asText(type).equals(type);
    }

    private static ObjectNode copy(ObjectNode schema) {
        return Json.object().setAll(schema);
    }

    private static String subject(String path) {
        return path.isEmpty() ? "the arguments object" : "argument " + Refusal.quote(path);
    }
}
