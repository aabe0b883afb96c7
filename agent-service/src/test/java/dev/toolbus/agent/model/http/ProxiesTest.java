package dev.toolbus.agent.model.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.net.ProxyOptions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxiesTest {
    private final Proxies proxies = new Proxies(Map.of(
            "HTTPS_PROXY", "http://me:p%40ss@secure.test:3128",
            "http_proxy", "plain.test:8080",
            "NO_PROXY", "inside.test, .corp.test,other.test:443")::get);

    @Test
    void oneRequestsProxyCredentialsAreNotAddedToTheNext() {
        Address address = new Address("http://api.test/v1/", "/chat/completions", Map.of(), proxies);
        address.options().addHeader("Proxy-Authorization", "first");

        assertThat(address.options().getHeaders().contains("Proxy-Authorization"))
                .isFalse();
        assertThat(address.options().getProxyOptions().getHost()).isEqualTo("plain.test");
        assertThat(address.options().getURI()).isEqualTo("/v1/chat/completions");
    }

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
}
