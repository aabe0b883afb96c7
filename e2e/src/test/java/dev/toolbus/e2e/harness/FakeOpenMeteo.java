package dev.toolbus.e2e.harness;

import static dev.toolbus.e2e.harness.Json.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Plays both Open-Meteo APIs for the shared stack's weather tool. */
final class FakeOpenMeteo implements HttpHandler {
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
        JsonNode reply = exchange.getRequestURI().getPath().equals("/v1/search")
                ? search(query.get("name"))
                : current(Double.parseDouble(query.get("latitude")));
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

    private static JsonNode current(double latitude) {
        City city = CITIES.stream()
                .filter(each -> Math.abs(each.latitude() - latitude) < 0.01)
                .findFirst()
                .orElseThrow();
        return json(
                "{timezone: 'GMT', current: {time: '2026-05-04T12:00', temperature_2m: %s, weather_code: 3}}",
                city.celsius());
    }
}
