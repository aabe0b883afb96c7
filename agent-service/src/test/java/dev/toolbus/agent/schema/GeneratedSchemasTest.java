package dev.toolbus.agent.schema;

import static dev.toolbus.agent.Relaxed.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What Zod 4.6 (in each of its dialects) and pydantic 2.14 wrote for a parameter v, with a value that fits and one not. */
class GeneratedSchemasTest {
    private static final List<String> SHARED = List.of("""
            type title description default anyOf properties required additionalProperties minProperties maxProperties
            items minItems maxItems enum format pattern minLength maxLength minimum maximum""".split("\\s"));

    static Stream<Named<JsonNode>> cases() throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/schema/generated.jsonl")).stream()
                .map(line -> json(line))
                .map(each -> Named.of(each.get("from").asText(), each));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void isCheckedInFullAndOfferedInAFormThatProvidersTake(JsonNode each) {
        ObjectNode full = SchemaIntake.parameters(each.get("schema"), "s");
        ObjectNode offered = PortableSchema.ofTool(full, List.of());
        JsonNode fits = Json.object().set("v", each.get("fits"));

        assertThat(CompiledSchema.of(full).violation(fits)).isEmpty();
        assertThat(CompiledSchema.of(full).violation(Json.object().set("v", each.get("misses"))))
                .isPresent();
        assertThat(CompiledSchema.fault(offered)).isEmpty();
        assertThat(CompiledSchema.of(offered).violation(fits)).isEmpty();
        assertPortable(offered);
    }

    private static void assertPortable(JsonNode schema) {
        assertThat(schema.propertyStream().map(Map.Entry::getKey)).isSubsetOf(SHARED);
        assertThat(schema.path("type").isArray()).isFalse();
        assertThat(schema.path("items").isObject())
                .isEqualTo(schema.path("type").asText().equals("array"));
        assertThat(schema.path("enum")).allMatch(JsonNode::isTextual);
        assertThat(schema.path("pattern").asText()).doesNotContain("(?=", "(?!", "(?<", "(?P", "\\p");
        Subschemas.of(schema).forEach(child -> assertPortable(child.schema()));
    }
}
