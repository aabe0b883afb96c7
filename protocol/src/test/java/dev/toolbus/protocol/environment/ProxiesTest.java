package dev.toolbus.protocol.environment;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.net.ProxyOptions;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxiesTest {
    private final Proxies proxies = new Proxies(Map.of(
            "HTTPS_PROXY", "http://me:p%40ss@secure.test:3128",
            "http_proxy", "plain.test:8080",
            "NO_PROXY", "inside.test, .corp.test,other.test:443")::get);

    @ParameterizedTest
    @CsvSource({
        "true, api.test, secure.test:3128 p@ss",
        "false, api.test, plain.test:8080 null",
        "true, notinside.test, secure.test:3128 p@ss",
        "true, a.INSIDE.test,",
        "true, corp.test,",
        "true, other.test,",
        "false, localhost,",
        "false, 127.0.0.1,"
    })
    void followsTheEnvironment(boolean secure, String host, String expected) {
        ProxyOptions proxy = proxies.between(secure, host, 443);

        assertThat(proxy == null ? null : proxy.getHost() + ":" + proxy.getPort() + " " + proxy.getPassword())
                .isEqualTo(expected);
    }

    @Test
    void aUrlWithoutAPortHasItsSchemes() {
        assertThat(proxies.to(URI.create("https://other.test/keys"))).isNull();
        assertThat(proxies.to(URI.create("https://other.test:8443/keys")).getHost())
                .isEqualTo("secure.test");
        assertThat(proxies.to(URI.create("http://other.test/keys")).getHost()).isEqualTo("plain.test");
    }
}
