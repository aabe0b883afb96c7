package dev.toolbus.protocol.environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.SmallRyeConfig;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OtlpHeadersTest {
    private static final String VARIABLE = "OTEL_EXPORTER_OTLP_HEADERS";
    private static final String SETTING = "quarkus.otel.exporter.otlp.headers";

    @Test
    void valuesAreDecodedAndOtherwiseKept() {
        assertThat(headers(Map.of(VARIABLE, "Authorization=Basic%20a+b/c==, x-scope = a%2Cb\\c ,,x-key=${k}$$ 100%25")))
                .containsExactly("Authorization=Basic a+b/c==", "x-scope=a,b\\c", "x-key=${k}$$ 100%");
    }

    @Test
    void quarkussOwnSettingWins() {
        assertThat(headers(Map.of(VARIABLE, "a=1", "QUARKUS_" + VARIABLE, "b=2")))
                .containsExactly("b=2");
    }

    @Test
    void noVariableOrAnEmptyOneIsNoHeaders() {
        assertThat(headers(Map.of())).isEmpty();
        assertThat(headers(Map.of(VARIABLE, ""))).isEmpty();
    }

    @Test
    void aBuildCannotListTheSettingToStoreIt() {
        assertThat(config(Map.of(VARIABLE, "a=1")).getPropertyNames()).doesNotContain(SETTING);
    }

    @ParameterizedTest
    @ValueSource(strings = {"s3cret", "=s3cret", "Authorization: s3cret=", "k=s3cret%", "k=s3cret%0D%0Ax", "k=s3creté"})
    void aBadEntryIsNamedButNotShown(String entry) {
        assertThatThrownBy(() -> headers(Map.of(VARIABLE, "a=1," + entry)))
                .hasMessageContaining("Entry 2 of " + VARIABLE)
                .hasMessageNotContaining("s3cret");
    }

    private static List<String> headers(Map<String, String> environment) {
        return config(environment).getOptionalValues(SETTING, String.class).orElse(List.of());
    }

    private static SmallRyeConfig config(Map<String, String> environment) {
        return new SmallRyeConfigBuilder()
                .addDefaultInterceptors()
                .addDiscoveredInterceptors()
                .withSources(new EnvConfigSource(environment, EnvConfigSource.ORDINAL))
                .build();
    }
}
