package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaContext;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.keyword.AbstractKeyword;
import com.networknt.schema.keyword.AbstractKeywordValidator;
import com.networknt.schema.keyword.KeywordValidator;
import com.networknt.schema.path.NodePath;

/** Charges the {@link Budget} each time a subschema is applied: {@code anyOf} and {@code $ref} can multiply that. */
final class CostKeyword extends AbstractKeyword {
    private static final String NAME = "x-toolbus-cost";
    private static final int CHARACTERS_PER_STEP = 256;

    CostKeyword() {
        super(NAME);
    }

    static void addTo(ObjectNode schema) {
        int names =
                schema.path("properties").size() / 8 + schema.path("required").size();
        schema.put(NAME, 1 + names);
    }

    @Override
    public KeywordValidator newValidator(SchemaLocation at, JsonNode cost, Schema parent, SchemaContext context) {
        return new AbstractKeywordValidator(this, cost, at) {
            @Override
            public void validate(ExecutionContext execution, JsonNode value, JsonNode root, NodePath path) {
                int size = value.isTextual() ? value.textValue().length() / CHARACTERS_PER_STEP : value.size();
                Budget.spend(cost.longValue() + size);
            }
        };
    }
}
