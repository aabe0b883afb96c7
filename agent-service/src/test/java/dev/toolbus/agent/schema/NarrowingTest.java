package dev.toolbus.agent.schema;

import static dev.toolbus.agent.Relaxed.json;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NarrowingTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {type: 'number'}                   | {type: 'integer'}                   | 'a' no longer takes type number
            {type: ['string', 'null']}         | {type: 'string'}                    | 'a' no longer takes type null
            {anyOf: [{type: 'string'}, {type: 'null'}]} | {type: 'string'}           | 'a' no longer takes type null
            {}                                 | {type: 'string'}                    | 'a' no longer takes values of any type
            {enum: ['s', 'm', 'l']}            | {enum: ['l', 's']}                  | 'a' no longer takes 'm'
            {enum: ['s', 'm']}                 | {const: 's'}                        | 'a' no longer takes 'm'
            {type: 'string'}                   | {type: 'string', enum: ['s']}       | 'a' is newly limited to 's'
            {maximum: 10}                      | {maximum: 9}                        | 'a' has a tighter maximum, 9
            {minimum: 0}                       | {exclusiveMinimum: 0}               | 'a' has a tighter exclusiveMinimum, 0
            {}                                 | {maxLength: 5}                      | 'a' has a tighter maxLength, 5
            {}                                 | {pattern: '^a'}                     | 'a' has a new or changed pattern
            {items: {type: 'number'}}          | {items: {type: 'integer'}}          | 'a[]' no longer takes type number
            {properties: {b: {}}}              | {properties: {b: {}}, required: ['b']} | 'a.b' is newly required
            {properties: {b: {}}, additionalProperties: false} | {additionalProperties: false} | 'a.b' was removed
            {}                                 | {additionalProperties: {type: 'string'}} | 'a.*' no longer takes values of any type
            """)
    void namesANarrowingAndPassesItsReverse(String wide, String narrow, String change) {
        assertThat(between(wide, narrow)).containsExactly("argument " + change);
        assertThat(between(narrow, wide)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {description: 'old', default: 1}   | {description: 'new', default: 2}
            {properties: {}}                   | {properties: {b: {type: 'string'}}}
            {type: ['string', 'null']}         | {anyOf: [{type: 'null'}, {type: 'string'}]}
            {type: 'string'}                   | {allOf: [{type: 'string'}], minLength: 0}
            """)
    void passesARewording(String one, String other) {
        assertThat(between(one, other)).isEmpty();
        assertThat(between(other, one)).isEmpty();
    }

    @Test
    void followsReferencesThroughARecursiveSchema() {
        String tree = "{properties: {root: {$ref: '#/$defs/n'}},"
                + "$defs: {n: {properties: {size: {type: '%s'}, kids: {items: {$ref: '#/$defs/n'}}}}}}";

        assertThat(Narrowing.between(json(tree.formatted("integer")), json(tree.formatted("number"))))
                .isEmpty();
        assertThat(Narrowing.between(json(tree.formatted("number")), json(tree.formatted("integer"))))
                .containsExactly("argument 'root.size' no longer takes type number");
    }

    private static List<String> between(String before, String after) {
        return Narrowing.between(json("{properties: {a: " + before + "}}"), json("{properties: {a: " + after + "}}"));
    }
}
