package dev.toolbus.agent.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolbus.agent.validation.Refusal;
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
                .isEqualTo(new Model("m", url, "id", variable, ToolFormat.NATIVE, 2, 120_000, null));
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

    private static Model define(String url, String variable) {
        return new ModelDefinition(url, "id", variable, null, null, null, null).checked("m");
    }
}
