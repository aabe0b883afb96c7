package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Stack;
import org.junit.jupiter.api.Test;

/** The shared stack allows private addresses, or it could read no page of a test. The rule has unit tests. */
class WebToolIT {
    private final Api api = Stack.shared().api();

    @Test
    void aPageIsReadAcrossARedirect() {
        try (Loopback site = new Loopback(exchange -> {
            boolean moved = exchange.getRequestURI().getPath().equals("/old");
            exchange.getResponseHeaders().set("Location", "/team");
            Loopback.reply(exchange, moved ? 301 : 200, "text/html", "<title>Team</title><nav>Home</nav><p>Zoë Łęcka");
        })) {
            JsonNode call = api.call("web", "read_page", json("{url: %s}", site.url() + "/old"));

            assertThat(call.path("output"))
                    .isEqualTo(json("{url: %s, title: 'Team', text: 'Zoë Łęcka'}", site.url() + "/team"));
        }
    }
}
