package dev.toolbus.e2e.harness;

import static dev.toolbus.e2e.harness.Json.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Plays both Open-Meteo APIs for the shared stack's weather tool. Asking for Quotaville meets a spent quota. */
public final class FakeOpenMeteo implements HttpHandler {
    private record City(String name, String region, String country, String code, double latitude, double celsius) {}

    private static final List<City> CITIES = List.of(
            new City("Kraków", "Lesser Poland", "Poland", "PL", 50.06, 7.5),
            new City("Dublin", "Leinster", "Ireland", "IE", 53.33, 11.2),
            new City("New York", "New York", "United States", "US", 40.71, 18.4));

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        Map<String, String> query = Arrays.stream(
                        exchange.getRequestURI().getRawQuery().split("&"))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], StandardCharsets.UTF_8)));
        if ("Quotaville".equals(query.get("name"))) {
            Loopback.reply(exchange, 429, "application/json", "{\"error\":true,\"reason\":\"Daily limit exceeded\"}");
            return;
        }
        JsonNode reply =
                exchange.getRequestURI().getPath().equals("/v1/search") ? search(query.get("name")) : weather(query);
        Loopback.reply(exchange, 200, "application/json", reply.toString());
    }

    private static JsonNode search(String name) {
        return CITIES.stream()
                .filter(city -> city.name().equalsIgnoreCase(name))
                .findFirst()
                .map(city -> json(
                        "{results: [{name: %s, admin1: %s, country: %s, country_code: %s, latitude: %s, longitude: 1}]}",
                        city.name(), city.region(), city.country(), city.code(), city.latitude()))
                .orElse(json("{generationtime_ms: 0.1}"));
    }

    private static JsonNode weather(Map<String, String> query) {
        double latitude = Double.parseDouble(query.get("latitude"));
        City city = CITIES.stream()
                .filter(each -> Math.abs(each.latitude() - latitude) < 0.01)
                .findFirst()
                .orElseThrow();
        double degrees =
                query.get("temperature_unit").equals("fahrenheit") ? city.celsius() * 1.8 + 32 : city.celsius();
        if (query.containsKey("daily")) {
            int days = Integer.parseInt(query.get("forecast_days"));
            return json(
                    "{daily: {time: %s, temperature_2m_min: %s, temperature_2m_max: %s, weather_code: %s}}",
                    IntStream.range(0, days)
                            .mapToObj(day -> "2026-05-%02d".formatted(4 + day))
                            .toList(),
                    Collections.nCopies(days, degrees - 5),
                    Collections.nCopies(days, degrees),
                    Collections.nCopies(days, 61));
        }
        return json(
                "{timezone: 'GMT', current: {time: '2026-05-04T12:00', temperature_2m: %s, weather_code: 3}}", degrees);
    }
}
