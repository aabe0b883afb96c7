package dev.toolbus.agent.boot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeedTest {
    private static final String YAML = "agents:\r\n  guide:\r\n    examples: [Kraków, no]\r\n";
    private static final String JSON = "{\n\t\"agents\": {\"guide\": {\"examples\": [\"Kraków\", \"no\"]}}}";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsYamlAndJsonAsEditorsSaveThem(String charset) throws IOException {
        for (String text : new String[] {YAML, JSON}) {
            Seed seed = Seed.parse(("\uFEFF" + text).getBytes(Charset.forName(charset)));

            assertThat(seed.agents().get("guide").examples()).containsExactly("Kraków", "no");
        }
    }

    @Test
    void refusesWhatItWouldMisread() {
        assertThatThrownBy(() -> Seed.parse(YAML.getBytes(ISO_8859_1))).hasMessageContaining("Save it as UTF-8");
        assertThatThrownBy(() -> Seed.parse("agents: {a: {model: &m x}, b: {model: *m}}".getBytes(UTF_8)))
                .hasMessageContaining("alias");
        assertThatThrownBy(() -> Seed.parse("teams: {}\n---\nagents: {}".getBytes(UTF_8)))
                .hasMessageContaining("one YAML document");
        assertThatThrownBy(() -> Seed.parse("agent: {}".getBytes(UTF_8))).hasMessageContaining("Unknown field 'agent'");
    }
}
