package dev.toolbus.agent.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.validation.Refusal;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelDefinitionTest {
    @ParameterizedTest
    @CsvSource({
        "http://localhost:11434/v1,",
        "http://my_model:8000/v1/, OPENAI_API_KEY",
        "http://[::1]:8080, HF_TOKEN",
        "https://example.org/openai?api-version=1, TOOLBUS_MODEL_API_KEY"
    })
    void fillsInDefaults(String url, String variable) {
        assertThat(define(url, variable))
                .isEqualTo(new Model(
                        "m",
                        url,
                        "id",
                        Protocol.CHAT_COMPLETIONS,
                        variable,
                        null,
                        ToolFormat.NATIVE,
                        2,
                        120_000,
                        null,
                        List.of(),
                        null));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "localhost:11434", "ftp://a/v1", "http://a:99999", "http://me:hunter2@a/v1", "a?key=hunter2"
            })
    void refusesAnAddressWithoutRepeatingItsSecret(String url) {
        assertThatThrownBy(() -> define(url, null))
                .isInstanceOf(Refusal.class)
                .hasMessageStartingWith("base_url")
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "TOOLBUS_ADMIN_TOKEN",
                "TOOLBUS_DATABASE_PASSWORD",
                "KAFKA_SSL_KEY",
                "AWS_SECRET_ACCESS_KEY",
                "PATH",
                "sk-abc123"
            })
    void refusesAVariableThatIsNoModelKey(String variable) {
        assertThatThrownBy(() -> define("http://localhost/v1", variable))
                .isInstanceOf(Refusal.class)
                .hasMessageStartingWith("api_key_env")
                .hasMessageNotContaining(variable);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
    {'api_key_header': 'api-key: hunter2'}                        | api_key_header
    {'api_key_header': 'Host'}                                    | api_key_header
    {'fallbacks': ['m']}                                          | fallbacks[0]
    {'fallbacks': ['a', 'a']}                                     | fallbacks[1]
    {'fallbacks': ['a', 'b', 'c', 'd', 'e', 'f']}                 | fallbacks
    {'prices': {'input': -1, 'output': 1}}                        | prices.input
    {'prices': {'input': 1, 'output': 1e999999999}}               | prices.output
    {'prices': {'input': 1, 'output': 1, 'cache_write': 1e-9999}} | prices.cache_write
    """)
    void namesTheFieldThatIsWrong(String fields, String field) {
        assertThatThrownBy(() -> Samples.model("m", "http://localhost/v1", fields))
                .isInstanceOf(Refusal.class)
                .hasMessageStartingWith(field)
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
    {'input': 3, 'output': 15, 'cached_input': 0.3, 'cache_write': 3.75} | 1000      | 600  | 100 | 50 | 0.002205
    {'input': 3, 'output': 15}                                           | 1000      | 600  | 100 | 50 | 0.00375
    {'input': 3, 'output': 15, 'cached_input': 0}                        | 1000      | 9000 | 100 | 0  | 0
    {'input': 1, 'output': 0}                                            | 100000000 | 0    | 0   | 7  | 100
    """)
    void aCostIsExact(String prices, long input, long cached, long written, long output, String cost) {
        Prices priced = Samples.model("m", "http://localhost/v1", "{'prices': " + prices + "}")
                .prices();

        assertThat(priced.costOf(new Reply.TokenCounts(input, cached, written, output)))
                .hasToString(cost);
    }

    private static Model define(String url, String variable) {
        return new ModelDefinition(url, "id", null, variable, null, null, null, null, null, null, null).checked("m");
    }
}
