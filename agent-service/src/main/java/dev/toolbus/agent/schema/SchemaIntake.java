package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a schema as someone wrote it into standard JSON Schema that is safe to run, or says why it is not. */
public final class SchemaIntake {
    static final int MAX_BYTES = 128 * 1024;
    static final int MAX_DEPTH = 32;

    private static final Map<String, String> PYTHON_TYPES = Map.of(
            "dict", "object", "list", "array", "tuple", "array", "str", "string", "float", "number", "int", "integer",
            "bool", "boolean");
    private static final List<String> UNSUPPORTED = List.of("$dynamicRef", "$recursiveRef");

    private final IdentityHashMap<JsonNode, String> paths = new IdentityHashMap<>();

    private SchemaIntake() {}

    /** The schema of a tool's arguments, which are always an object. */
    public static ObjectNode parameters(@Nullable JsonNode written, String path) {
        // The arguments are never null, whatever a generator says of its request body.
        JsonNode body = written instanceof ObjectNode whole
                ? Json.object().<ObjectNode>setAll(whole).without("nullable")
                : written;
        JsonNode schema = body == null || body.isNull() ? Json.object() : accept(body, path);
        if (!(schema instanceof ObjectNode object)
                || !object.path("type").asText("object").equals("object")
                || object.path("type").isArray()
                || isBareProperties(object)) {
            throw Refusal.invalid(
                    path + ".type",
                    path
                            + " must describe an object: give it \"type\": \"object\" and put the arguments in \"properties\".");
        }
        object.put("type", "object").putIfAbsent("properties", Json.object());
        return object;
    }

    /** {@code {"city": {"type": "string"}}} is a valid schema, but only of a tool with no arguments. */
    private static boolean isBareProperties(ObjectNode schema) {
        return !schema.isEmpty()
                && Subschemas.of(schema).isEmpty()
                && schema.valueStream().allMatch(value -> value.path("type").isTextual());
    }

    public static JsonNode accept(JsonNode written, String path) {
        if (!written.isObject() && !written.isBoolean()) {
            throw Refusal.invalid(path, path + " must be a JSON Schema, such as {\"type\": \"string\"}.");
        }
        checkSize(written, path);
        if (CompiledSchema.hasExtremeNumber(written)) {
            throw Refusal.invalid(path, path + " holds a number with an exponent past 1,000; use a smaller one.");
        }
        JsonNode schema = written.deepCopy();
        if (schema instanceof ObjectNode root) {
            OpenApiDialect.moveComponents(root);
            if (LocalNames.toPointers(root)) {
                checkSize(root, path);
            }
            SchemaIntake intake = new SchemaIntake();
            intake.visit(root, path, 0);
            References.check(root, intake.paths);
            CompiledSchema.fault(root).ifPresent(fault -> {
                throw Refusal.invalid(path, "%s is not valid JSON Schema: %s".formatted(path, fault));
            });
        }
        return schema;
    }

    private static void checkSize(JsonNode schema, String path) {
        int bytes = Json.bytes(schema).length;
        if (bytes > MAX_BYTES) {
            throw Refusal.invalid(path, "%s is %d bytes; keep a schema within %d.".formatted(path, bytes, MAX_BYTES));
        }
    }

    private void visit(ObjectNode schema, String path, int depth) {
        if (depth > MAX_DEPTH) {
            throw refuse(path, "is nested more than %d schemas deep; flatten it.".formatted(MAX_DEPTH));
        }
        paths.put(schema, path);
        for (String keyword : UNSUPPORTED) {
            if (schema.has(keyword)) {
                throw refuse(path + "." + keyword, "is not supported; use $ref with a pointer such as '#/$defs/name'.");
            }
        }
        standardiseType(schema, path);
        OpenApiDialect.standardise(schema);
        if (schema.path("pattern").isTextual()) {
            checkPattern(schema.get("pattern").asText(), path + ".pattern");
        }
        schema.path("patternProperties")
                .forEachEntry((pattern, child) -> checkPattern(pattern, path + ".patternProperties"));
        for (Subschemas.Child child : Subschemas.of(schema)) {
            visit((ObjectNode) child.schema(), path + "." + child.step(), depth + 1);
        }
    }

    private static void standardiseType(ObjectNode schema, String path) {
        List<String> written = Types.of(schema);
        if (written.contains("any")) {
            schema.remove("type");
        } else if (!written.isEmpty()) {
            ArrayNode types = Json.MAPPER.createArrayNode();
            written.stream()
                    .map(type -> PYTHON_TYPES.getOrDefault(type, type))
                    .distinct()
                    .forEach(type -> {
                        if (!Types.ALL.contains(type)) {
                            throw refuse(
                                    path + ".type",
                                    "is %s; use one of %s.".formatted(Refusal.quote(type), Names.list(Types.ALL)));
                        }
                        types.add(type);
                    });
            schema.set("type", types.size() == 1 ? types.get(0) : types);
        }
    }

    private static void checkPattern(String pattern, String path) {
        try {
            LinearPattern.compile(pattern);
        } catch (IllegalArgumentException unusable) {
            throw refuse(path, "has the pattern %s, which %s".formatted(Refusal.quote(pattern), unusable.getMessage()));
        }
    }

    static Refusal refuse(String path, String fault) {
        return Refusal.invalid(path, path.replaceAll("\\p{Cntrl}", "?") + " " + fault);
    }
}
