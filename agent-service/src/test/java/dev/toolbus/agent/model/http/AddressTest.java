package dev.toolbus.agent.model.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.protocol.environment.Proxies;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AddressTest {
    private final Proxies proxies = new Proxies(Map.of("http_proxy", "plain.test:8080")::get);

    @Test
    void oneRequestsProxyCredentialsAreNotAddedToTheNext() {
        Address address = new Address("http://api.test/v1/", "/chat/completions", Map.of(), proxies);
        address.options().addHeader("Proxy-Authorization", "first");

        assertThat(address.options().getHeaders().contains("Proxy-Authorization"))
                .isFalse();
        assertThat(address.options().getProxyOptions().getHost()).isEqualTo("plain.test");
        assertThat(address.options().getURI()).isEqualTo("/v1/chat/completions");
    }
}
