package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Stack;
import org.junit.jupiter.api.Test;

class WeatherToolIT {
    private final Api api = Stack.shared().api();

    @Test
    void aForecastNamesItsPlaceUnitAndSource() {
        JsonNode forecast = api.call(
                        "weather", "get_forecast", json("{location: 'Kraków, PL', days: 2, unit: 'fahrenheit'}"))
                .path("output");

        assertThat(forecast.at("/place/country").asText()).isEqualTo("Poland");
        assertThat(forecast.path("unit").asText()).isEqualTo("fahrenheit");
        assertThat(each(forecast.path("days"), "max")).containsExactly("45.5", "45.5");
        assertThat(forecast.at("/days/0/conditions").asText()).isEqualTo("light rain");
        assertThat(forecast.path("attribution").asText()).contains("Open-Meteo", "CC BY 4.0");
    }

    @Test
    void tooManyDaysAreRefusedBeforeTheCallIsSent() {
        JsonNode call = api.call("weather", "get_forecast", json("{location: 'Dublin', days: 17}"));

        assertThat(call.path("status").asText()).isEqualTo("invalid");
        assertThat(call.path("error").asText()).contains("16");
    }

    @Test
    void aSpentQuotaIsAnErrorThatSaysNotToGuess() {
        JsonNode call = api.call("weather", "get_current_weather", json("{location: 'Quotaville'}"));

        assertThat(call.path("error").asText()).contains("Daily limit exceeded", "do not guess");
    }
}
