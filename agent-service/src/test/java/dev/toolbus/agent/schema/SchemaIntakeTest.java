package dev.toolbus.agent.schema;

import static dev.toolbus.agent.Relaxed.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolbus.agent.validation.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaIntakeTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {type: 'tuple', items: {type: 'float'}}           | {type: 'array', items: {type: 'number'}}
            {type: ['str', 'string', 'null']}                 | {type: ['string', 'null']}
            {type: 'any', description: 'd'}                   | {description: 'd'}
            {type: 'dict', default: {type: 'dict'}}           | {type: 'object', default: {type: 'dict'}}
            {properties: {type: {type: 'int'}, $ref: {}}}     | {properties: {type: {type: 'integer'}, $ref: {}}}
            {minimum: 0, exclusiveMinimum: true}              | {exclusiveMinimum: 0}
            {type: 'string', enum: ['a'], nullable: true}     | {type: ['string', 'null'], enum: ['a', null]}
            {type: 'string', nullable: false}                 | {type: 'string'}
            {maximum: 9, exclusiveMaximum: false}             | {maximum: 9}
            """)
    void standardisesSchemasAndLeavesDataAlone(String written, String standard) {
        assertThat(SchemaIntake.accept(json(written), "s").toString())
                .isEqualTo(json(standard).toString());
    }

    @Test
    void noParametersMeansAnEmptyObject() {
        assertThat(SchemaIntake.parameters(null, "s").toString()).isEqualTo("{\"type\":\"object\",\"properties\":{}}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            {type: 'string'}                                           ; must describe an object
            {city: {type: 'string'}}                                   ; put the arguments in "properties"
            {properties: {a: {type: 'text'}}}                          ; s.properties.a.type is 'text'
            {properties: {a: {required: true}}}                        ; properties.a.required: boolean found
            {properties: {a: 'string'}}                                ; not valid JSON Schema
            {properties: {a: {multipleOf: 0}}}                         ; not valid JSON Schema
            {properties: {a: {maximum: 1e999999999}}}                  ; exponent
            {properties: {a: {$ref: 'other.json'}}}                    ; Nothing is fetched
            {properties: {a: {$ref: '#/$defs/gone'}}}                  ; no part of this schema
            {default: {pattern: '('}, not: {$ref: '#/default'}}        ; no part of this schema
            {$dynamicRef: '#a'}                                        ; not supported
            {$ref: '#'}                                                ; back to itself
            {$defs: {a: {not: {$ref: '#/$defs/b'}}, b: {anyOf: [{$ref: '#/$defs/a'}]}}} ; back to itself
            {properties: {a: {pattern: '('}}}                          ; RE2 cannot take
            {properties: {a: {pattern: '(a)(?=\\\\1)'}}}              ; Backreferences
            {properties: {a: {pattern: '\\\\p{Nonsense}'}}}            ; unknown Unicode class 'Nonsense'
            {properties: {a: {pattern: '(?=a)(?i)b'}}}                 ; at its beginning
            {properties: {a: {$ref: '#gone'}}}                         ; no part of this schema
            {$anchor: 'a', $ref: '#a'}                                 ; back to itself
            {patternProperties: {'((a{1000}){1000}){1000}': {}}}       ; too costly
            {properties: {a: {pattern: '((a{2,999})[)]{9}){999,}'}}}   ; too costly
            """)
    void refusesWithThePlaceAndTheReason(String written, String reason) {
        assertThatThrownBy(() -> SchemaIntake.parameters(json(written), "s"))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(reason);
    }

    @Test
    void limitsSizeAndDepth() {
        String deep = "{items: ".repeat(40) + "{}" + "}".repeat(40);
        String large = "{description: '" + "x".repeat(SchemaIntake.MAX_BYTES) + "'}";

        assertThatThrownBy(() -> SchemaIntake.accept(json(deep), "s")).hasMessageContaining("32 schemas deep");
        assertThatThrownBy(() -> SchemaIntake.accept(json(large), "s")).hasMessageContaining("within 131072");
    }
}
