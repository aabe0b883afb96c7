package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Error;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaException;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.keyword.AnnotationKeyword;
import dev.toolbus.agent.loop.state.Weight;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A schema ready to check values: with no I/O, and within a {@link Budget}. Thread-safe. */
public final class CompiledSchema {
    private static final int MAX_EXPONENT = 1000;
    private static final int SUBSCHEMA_BYTES = 640;
    private static final Draft DRAFT_2020 = new Draft(Dialects.getDraft202012());
    private static final Draft DRAFT_7 = new Draft(Dialects.getDraft7());

    private final Schema schema;

    private CompiledSchema(Schema schema) {
        this.schema = schema;
    }

    public static CompiledSchema of(JsonNode schema) {
        JsonNode metered = schema.deepCopy();
        if (metered instanceof ObjectNode root) {
            prepare(root);
        }
        return new CompiledSchema(draftOf(schema).registry.getSchema(metered));
    }

    public Optional<String> violation(JsonNode value) {
        if (hasExtremeNumber(value)) {
            return Optional.of("a number has an exponent past 1,000; use a smaller one");
        }
        try {
            return Violations.describe(Budget.within(() -> schema.validate(value)));
        } catch (Budget.Spent | StackOverflowError tooMuch) {
            return Optional.of("the value is too large or too deeply nested to check; send a smaller one");
        }
    }

    /** An estimate for when every part has been used, since validators are made only when they are first needed. */
    long heapBytes() {
        return Weight.of(schema.getSchemaNode()) + validatorBytes(schema.getSchemaNode());
    }

    private static long validatorBytes(JsonNode schema) {
        long bytes = SUBSCHEMA_BYTES;
        if (schema.path("pattern").isTextual()) {
            bytes += LinearPattern.heapBytes(schema.get("pattern").textValue());
        }
        for (Map.Entry<String, JsonNode> named :
                schema.path("patternProperties").properties()) {
            // The validator of additionalProperties compiles these again.
            bytes += 2 * LinearPattern.heapBytes(named.getKey());
        }
        for (Subschemas.Child child : Subschemas.of(schema)) {
            bytes += validatorBytes(child.schema());
        }
        return bytes;
    }

    /** Why {@code schema} is not itself valid, if it is not. */
    static Optional<String> fault(JsonNode schema) {
        try {
            List<Error> errors = Budget.within(() -> draftOf(schema).meta().validate(schema));
            if (errors.isEmpty()) {
                of(schema).schema.initializeValidators();
            }
            return Violations.describe(errors);
        } catch (SchemaException | IllegalArgumentException | Budget.Spent unusable) {
            return Optional.of("one of its keywords has a value that cannot be used");
        }
    }

    /** Exact arithmetic on {@code 1e999999999} would take minutes. */
    static boolean hasExtremeNumber(JsonNode value) {
        if (value.isBigDecimal()) {
            return Math.abs((long) value.decimalValue().scale()) > MAX_EXPONENT;
        }
        for (JsonNode part : value) {
            if (hasExtremeNumber(part)) {
                return true;
            }
        }
        return false;
    }

    private static void prepare(ObjectNode schema) {
        // Without these, every $ref is read against this one document and no other dialect is looked up.
        schema.remove(List.of("$id", "$schema"));
        CostKeyword.addTo(schema);
        Subschemas.of(schema).forEach(child -> prepare((ObjectNode) child.schema()));
    }

    private static Draft draftOf(JsonNode schema) {
        return schema.path("$schema").asText().contains("/draft-0") || hasTupleItems(schema) ? DRAFT_7 : DRAFT_2020;
    }

    private static boolean hasTupleItems(JsonNode schema) {
        return schema.path("items").isArray()
                || Subschemas.of(schema).stream().anyMatch(child -> hasTupleItems(child.schema()));
    }

    private static final class Draft {
        private final SchemaRegistry registry;
        private final SchemaLocation id;

        Draft(Dialect standard) {
            Dialect metered = Dialect.builder(standard)
                    .keyword(new CostKeyword())
                    .unknownKeywordFactory((keyword, context) -> new AnnotationKeyword(keyword))
                    .build();
            SchemaRegistryConfig config = SchemaRegistryConfig.builder()
                    .regularExpressionFactory(LinearPattern::compile)
                    .formatAssertionsEnabled(false)
                    .preloadSchema(false)
                    .locale(Locale.ENGLISH)
                    .build();
            this.id = SchemaLocation.of(standard.getId());
            this.registry = SchemaRegistry.withDialect(
                    metered,
                    builder -> builder.schemaRegistryConfig(config)
                            .schemaLoader(loader -> loader.fetchRemoteResources(false)));
        }

        /** From the library's own jar. */
        Schema meta() {
            return registry.getSchema(id);
        }
    }
}
