package dev.toolbus.cli.manifest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolbus.cli.support.Failure;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManifestTest {
    @Test
    void definitionsComeAfterWhatTheyNeed() {
        List<Definition> ordered = read("""
                agents:
                  lead: {tools: [{agent: helper}]}
                  helper:
                ---
                models: {small: {}}
                teams: {sales: }
                """);

        assertThat(ordered)
                .map(Definition::path)
                .containsExactly("/v1/teams/sales", "/v1/models/small", "/v1/agents/helper", "/v1/agents/lead");
    }

    @Test
    void yamlTypesOnlyWhatJsonWould() {
        assertThat(body("agents: {a: {x: [no, on, 007, 2026-01-02, 12:30, 0.2, 1e3, 25, true, ~]}}"))
                .isEqualTo("{\"x\":[\"no\",\"on\",\"007\",\"2026-01-02\",\"12:30\",0.2,1000.0,25,true,null]}");
    }

    @Test
    void aliasesAndMergesAreExpanded() {
        List<Definition> agents = read("agents: {a: &base {max_steps: 3}, b: {<<: *base, model: big}}");

        assertThat(agents.get(1).body()).hasToString("{\"max_steps\":3,\"model\":\"big\"}");
    }

    @Test
    void jsonMayHaveTabsCommentsAndTrailingCommas() {
        assertThat(body("{\n\t// ours\n\t\"agents\": {\"a\": {\"max_steps\": 3,}}\n}"))
                .isEqualTo("{\"max_steps\":3}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '# nothing'                    | defines nothing
            agent: {a: {}}                 | 'agent'' is not one of'
            agents: [a]                    | must map names
            agents: {a: text}              | agent 'a' must be
            '[1]'                          | is not a mapping
            agents: {a: {}, a: {}}         | duplicate key a
            '{"agents": {"a": {}, "a": {}}}' | Duplicate field
            '{"agents": '                  | line 1, is not valid JSON
            agents: &x {a: *x}             | contains itself
            agents: !!java.io.File x       | not valid YAML
            """)
    void aMistakeIsNamed(String text, String message) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(Failure.class).hasMessageContainingAll("f.yaml", message);
    }

    private static List<Definition> read(String text) {
        return new Manifest().add("f.yaml", text).inOrder();
    }

    private static String body(String text) {
        return read(text).get(0).body().toString();
    }
}
