package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import dev.toolbus.e2e.harness.FakeOpenMeteo;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** The weather tool's REST client and its fault tolerance, against a server that each place's name makes misbehave. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("long")
class WeatherFaultsIT {
    private static final String KEY = "a-weather-key";

    private final Stack stack = Stack.shared();
    private final String service = Names.unique("weather");
    private final List<String> searched = new CopyOnWriteArrayList<>();
    private final Loopback server = new Loopback(this::serve);
    private final ToolProcess tool = new ToolProcess(
                    stack,
                    ToolProcess.quarkus("tool-weather"),
                    service,
                    Map.of(
                            "WEATHER_GEOCODING_URL",
                            server.url() + "/v1/",
                            "WEATHER_FORECAST_URL",
                            server.url(),
                            "WEATHER_API_KEY",
                            KEY))
            .awaitReady();

    @AfterAll
    void stop() {
        tool.close();
        server.close();
    }

    @Test
    void aNameArrivesAsItWasWritten() {
        String name = "Ł{x}&a=b+c%41#?";

        assertThat(weather(name).path("error").asText()).contains("No place called");
        assertThat(searched).contains(name);
    }

    @Test
    void aDroppedConnectionIsTriedOnceMore() {
        assertThat(weather("Dublin").at("/output/temperature").asText()).isEqualTo("11.2");
        assertThat(Collections.frequency(searched, "Dublin")).isEqualTo(2);
    }

    @Test
    void anOverloadedGatewayIsRetriedByTheOrchestrator() {
        assertThat(weather("Kraków").at("/output/temperature").asText()).isEqualTo("7.5");
        assertThat(Collections.frequency(searched, "Kraków")).isEqualTo(2);
    }

    @Test
    void aReplyThatStallsEndsAtTheTimeoutAndIsNotTriedAgain() {
        assertThat(weather("Stalling").path("error").asText()).contains("did not answer");
        assertThat(searched).containsOnlyOnce("Stalling");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aHostThatKeepsFailingIsLeftAloneAndThenTriedAgain() {
        eventually().until(() -> weather("Dropping").path("error").asText().contains("left alone"));
        eventually().until(() -> weather("New York").has("output"));

        assertThat(tool.log()).doesNotContain(KEY);
    }

    private JsonNode weather(String location) {
        return stack.api().call(service, "get_current_weather", json("{location: %s}", location));
    }

    private void serve(HttpExchange exchange) throws IOException {
        String name = URLDecoder.decode(exchange.getRequestURI().getRawQuery().replaceAll(".*name=|&.*", ""), UTF_8);
        boolean first = !searched.contains(name);
        searched.add(name);
        if (name.equals("Dropping") || (name.equals("Dublin") && first)) {
            throw new IOException("This makes the server close the connection.");
        } else if (name.equals("Kraków") && first) {
            Loopback.reply(exchange, 502, "text/html", "");
        } else if (name.equals("Stalling")) {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write('{');
            exchange.getResponseBody().flush();
        } else {
            new FakeOpenMeteo().handle(exchange);
        }
    }
}
