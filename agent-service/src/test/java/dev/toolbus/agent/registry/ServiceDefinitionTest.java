package dev.toolbus.agent.registry;

import static dev.toolbus.agent.registry.Definitions.draft;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.toolbus.agent.validation.Refusal;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServiceDefinitionTest {
    @Test
    void theSameToolsHaveTheSameDigestHoweverTheyAreWritten() {
        String plain = draft("{name: 'a'}, {name: 'b', parameters: {type: 'object', properties: {x: {}, y: {}}}}")
                .digest();
        String wrapped = draft("""
                {type: 'function', function: {name: 'b', strict: true, parameters: {properties: {y: {}, x: {}}, type: 'dict'}}},
                {name: 'a', effect: 'unsafe', timeout_ms: 30000}""").digest();

        assertThat(wrapped)
                .isEqualTo(plain)
                .isNotEqualTo(draft("{name: 'a'}, {name: 'b'}").digest());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {description: 'no name'}                   | tools[0].name
            {name: 'a b'}                              | tools[0].name
            {name: 'a'}, {name: 'a'}                   | tools[1].name
            {name: 'a', timeout_ms: 0}                 | tools[0].timeout_ms
            {name: 'a', type: 'web_search'}            | tools[0].type
            {name: 'a', function: {name: 'b'}}         | tools[0].name
            {function: {name: 'a', parameters: {type: 'string'}}} | tools[0].function.parameters.type
            """)
    void refusesAToolAndNamesTheField(String tools, String field) {
        assertThat(catchThrowableOfType(Refusal.class, () -> draft(tools)).field())
                .contains(field);
    }

    @Test
    void droppingAnArgumentBreaksOnlyAgentsThatFillIt() {
        Release before = Definitions.service("s", "*", "{name: 'a', parameters: {properties: {user: {}}}}, {name: 'b'}")
                .release();
        Release after =
                Definitions.service("s", "*", "{name: 'a'}, {name: 'b'}").release();
        Dependents.Use other = new Dependents.Use("sales/other", "b", Set.of());
        Dependents.Use filling = new Dependents.Use("sales/waiter", "a", Set.of("user"));

        assertThat(Compatibility.of(before, after, List.of(other))).isEqualTo(Compatibility.FULL);
        assertThat(Compatibility.of(before, after, List.of(other, filling)))
                .isEqualTo(new Compatibility(
                        List.of("in tool 'a', argument 'user' was removed"), List.of("sales/waiter")));
    }
}
