package dev.toolbus.agent.schema;

import static dev.toolbus.agent.Relaxed.json;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompiledSchemaTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            {required: ['city']}                                   ; {city: 1}   ; {}           ; 'city' not found
            {properties: {a: {items: {type: 'integer'}}}}          ; {a: [1]}    ; {a: [1, 'x']}; a[1]: string found, integer expected (got 'x')
            {enum: ['celsius']}                                    ; 'celsius'   ; 'kelvin'     ; celsius
            {maximum: 9007199254740992}                            ; 9007199254740992 ; 9007199254740993 ; maximum
            {multipleOf: 0.01}                                     ; 19.99       ; 1e999999999  ; exponent
            {type: 'object', properties: {next: {$ref: '#'}}}      ; {next: {}}  ; {next: 1}    ; next: integer found
            {$id: 'urn:a', items: {$ref: '#/$defs/a%20b'}, $defs: {'a b': {type: 'null'}}} ; [null] ; [1] ; null expected
            {items: {$ref: '#n'}, $defs: {'a/b c': {$anchor: 'n', type: 'null'}}}  ; [null] ; [1] ; null expected
            {items: {$ref: '#n'}, definitions: {a: {$id: '#n', type: 'null'}}}     ; [null] ; [1] ; null expected
            {items: {$ref: 'N'}, definitions: {a: {id: 'N', type: 'null'}}}        ; [null] ; [1] ; null expected
            {items: {$id: 'Tree', type: 'array', items: {$ref: 'Tree'}}}           ; [[[]]] ; [[1]] ; array expected
            {$id: 'https://a.test/s/root', items: {$ref: '/s/b'}, $defs: {b: {$id: 'b', $ref: '#/$defs/c', $defs: {c: {type: 'null'}}}}} ; [null] ; [1] ; null expected
            {$id: 'urn:a', items: {$ref: 'urn:a#/$defs/b'}, $defs: {b: {type: 'null'}}} ; [null] ; [1] ; null expected
            {items: {$ref: '#/components/schemas/A', nullable: true}, components: {schemas: {A: {type: 'string'}}}} ; ['a', null] ; [1] ; string expected
            {items: [{type: 'string'}], additionalItems: false}    ; ['a']       ; [1]          ; string expected
            {$schema: 'http://json-schema.org/draft-07/schema#', format: 'email', type: 'string'} ; 'x' ; 1 ; string expected
            {pattern: '^(?!^[-+.]*$)(?=.{2,})[+-]?[0-9.]*$'}       ; '-1.5'      ; '-.'         ; pattern
            {pattern: '^(?=.*[0-9])[a-z0-9]+$'}                    ; 'a1'        ; 'ab'         ; pattern
            {pattern: '^[\\\\u00c0-\\\\u017f]+$'}                  ; 'ół'        ; 'ol'         ; pattern
            """)
    void takesWhatFitsAndExplainsWhatDoesNot(String schema, String fits, String misses, String explanation) {
        assertThat(violation(schema, fits)).isEmpty();
        assertThat(violation(schema, misses).orElseThrow()).contains(explanation);
    }

    @Test
    void aPatternThatWouldBacktrackForEverIsAnswered() {
        assertThat(violation("{pattern: '^(a+)+(a+)+$'}", "'" + "a".repeat(10_000) + "!'")
                        .orElseThrow())
                .contains("pattern");
    }

    @Test
    void referencesThatDoubleTheWorkRunOutOfBudget() {
        String doubling = IntStream.range(0, 30)
                .mapToObj(i -> "d%d: {allOf: [{$ref: '#/$defs/d%2$d'}, {$ref: '#/$defs/d%2$d'}]}".formatted(i, i + 1))
                .collect(Collectors.joining(", "));

        assertThat(violation("{$ref: '#/$defs/d0', $defs: {" + doubling + ", d30: {}}}", "1")
                        .orElseThrow())
                .contains("too large or too deeply nested");
    }

    @Test
    void aLargeOrdinaryValueIsWithinBudget() {
        String rows = "[" + "{id: 'abc', n: 1},".repeat(30_000) + "{id: 'a'}]";

        assertThat(violation("{items: {required: ['id'], properties: {id: {pattern: '^[a-z]+$'}, n: {}}}}", rows))
                .isEmpty();
    }

    @Test
    void weighsAPatternByItsRepeats() {
        assertThat(CompiledSchema.of(json("{items: {pattern: '^[a-z]{1000}$'}}"))
                        .heapBytes())
                .isGreaterThan(60_000);
        assertThat(CompiledSchema.of(json("{items: {pattern: '^[a-z]+$'}}")).heapBytes())
                .isLessThan(6_000);
    }

    private static Optional<String> violation(String schema, String value) {
        return CompiledSchema.of(SchemaIntake.accept(json(schema), "s")).violation(json(value));
    }
}
