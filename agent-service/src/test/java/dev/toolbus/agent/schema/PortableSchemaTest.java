package dev.toolbus.agent.schema;

import static dev.toolbus.agent.Relaxed.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PortableSchemaTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            {type: 'array'} => {type: 'array', items: {description: 'Any value.'}}
            {type: ['string', 'null'], maxLength: 3, title: 't'} => {title: 't', anyOf: [{type: 'string', maxLength: 3}, {type: 'null'}]}
            {enum: ['a', null]} => {anyOf: [{type: 'string', enum: ['a']}, {type: 'null'}]}
            {const: 'a'} => {type: 'string', enum: ['a']}
            {enum: [1, 2]} => {type: 'integer', description: 'One of [1,2].'}
            {type: 'number', exclusiveMinimum: 0, description: 'Price'} => {type: 'number', description: 'Price\\nGreater than 0.'}
            {type: 'string', format: 'uri'} => {type: 'string', description: 'Format: uri.'}
            {type: 'string', pattern: '^(?!a).$'} => {type: 'string', description: 'Must match the regular expression ^(?!a).$'}
            {oneOf: [{type: 'string'}, {not: {}}, {type: 'null'}]} => {anyOf: [{type: 'string'}, {type: 'null'}]}
            {items: [{type: 'number'}], additionalItems: false} => {type: 'array', items: {type: 'number'}, maxItems: 1, description: 'The items, in order: [{"type":"number"}].'}
            {$ref: '#/$defs/a', title: 'own', $defs: {a: {type: 'string', title: 'A'}}} => {type: 'string', title: 'own'}
            {type: 'object', properties: {next: {$ref: '#'}}} => {type: 'object', properties: {next: {type: 'object', description: 'Same form as the whole object.'}}}
            {type: 'object', allOf: [{properties: {a: {}}, required: ['a']}, {required: ['b']}]} => {type: 'object', properties: {a: {}, b: {}}, required: ['a', 'b']}
            {type: 'object', properties: {a: {}, b: {}}, anyOf: [{required: ['a']}, {required: ['b']}]} => {type: 'object', properties: {a: {}, b: {}}, description: 'Give at least one of these: (a); (b).'}
            """)
    void keepsWhatProvidersShareAndSaysTheRestInWords(String written, String portable) {
        ObjectNode schema = accepted(written);

        assertThat(PortableSchema.of(schema)).isEqualTo(json(portable));
        assertThat(schema).isEqualTo(accepted(written));
    }

    @Test
    void aHiddenParameterIsGoneButItsSchemaStillServesOthers() {
        ObjectNode schema = accepted("""
                {type: 'object', properties: {owner: {type: 'string'}, reviewer: {$ref: '#/properties/owner'}},
                 allOf: [{required: ['owner', 'reviewer']}], anyOf: [{required: ['owner']}, {required: ['team']}]}
                """);

        assertThat(PortableSchema.ofTool(schema, List.of("owner")))
                .isEqualTo(json("{type: 'object', properties: {reviewer: {type: 'string'}}, required: ['reviewer']}"));
    }

    @Test
    void aUnionAtTheRootBecomesOneObject() {
        ObjectNode schema = accepted("""
                {type: 'object', oneOf: [
                  {properties: {kind: {const: 'cat'}, lives: {type: 'integer'}}, required: ['kind']},
                  {properties: {kind: {const: 'dog'}}, required: ['kind']}]}
                """);

        assertThat(PortableSchema.of(schema)).isEqualTo(json("""
                {type: 'object', required: ['kind'],
                 description: 'Give exactly one of these: (kind = "cat", optional lives); (kind = "dog").',
                 properties: {lives: {type: 'integer'},
                              kind: {anyOf: [{type: 'string', enum: ['cat']}, {type: 'string', enum: ['dog']}]}}}
                """));
    }

    @Test
    void aPlainSchemaIsNotCopied() {
        ObjectNode schema = accepted("""
                {type: 'object', required: ['a'], additionalProperties: false,
                 properties: {a: {type: 'string', pattern: '^(?:[a-z]\\\\d-)+$'}, not: {type: 'integer', minimum: 1}}}
                """);

        assertThat(PortableSchema.of(schema)).isSameAs(schema);
    }

    @Test
    void referencesThatDoubleTheSizeAreNamedAndNotRepeated() {
        String doubling = IntStream.range(0, 200)
                .mapToObj(i -> "d%d: {properties: {a: {$ref: '#/$defs/d%2$d'}, b: {$ref: '#/$defs/d%2$d'}}}"
                        .formatted(i, i + 1))
                .collect(Collectors.joining(", "));

        JsonNode portable = PortableSchema.of(accepted("{$ref: '#/$defs/d0', $defs: {" + doubling + ", d200: {}}}"));

        assertThat(portable.toString()).contains("Same form as a.").hasSizeLessThan(100_000);
    }

    private static ObjectNode accepted(String written) {
        return (ObjectNode) SchemaIntake.accept(json(written), "s");
    }
}
