package dev.toolbus.tools.weather;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.protocol.Json;
import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Words;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** The two Open-Meteo APIs. Equal requests share one answer while it is fresh; a failure is never kept. */
@Singleton
// Caffeine finds the classes for the cache's options by name.
@RegisterForReflection(
        classNames = {"com.github.benmanes.caffeine.cache.SSMWW", "com.github.benmanes.caffeine.cache.PSWMW"})
class OpenMeteo {
    static final String ATTRIBUTION = "Weather data by Open-Meteo.com (https://open-meteo.com), places by GeoNames;"
            + " CC BY 4.0. Weather codes are given in words.";
    private static final String ADVICE = " Tell the user that the weather is not available now; do not guess it.";
    private static final int MAX_CACHED_BYTES = 4 << 20;

    private final WeatherConfig config;
    private final HttpClient http;
    private final AsyncCache<URI, JsonNode> replies;

    OpenMeteo(WeatherConfig config) {
        this.config = config;
        this.http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(config.timeout())
                .build();
        this.replies = Caffeine.newBuilder()
                .expireAfterWrite(config.cacheTime())
                .maximumWeight(MAX_CACHED_BYTES)
                .<URI, JsonNode>weigher((uri, reply) -> uri.toString().length() + Json.bytes(reply).length)
                .buildAsync();
    }

    /** Best match first. */
    Uni<JsonNode> places(String name, int count) {
        String url = base(config.geocodingUrl(), "geocoding-api") + "/v1/search";
        return get(url, Map.of("name", name, "count", String.valueOf(count))).map(reply -> reply.path("results"));
    }

    Uni<JsonNode> forecast(Place place, Unit unit, Map<String, String> variables) {
        Map<String, String> query = new TreeMap<>(variables);
        query.put("latitude", String.format(Locale.ROOT, "%.5f", place.latitude()));
        query.put("longitude", String.format(Locale.ROOT, "%.5f", place.longitude()));
        query.put("temperature_unit", unit.name().toLowerCase(Locale.ROOT));
        query.put("timezone", "auto");
        return get(base(config.forecastUrl(), "api") + "/v1/forecast", query);
    }

    private String base(Optional<URI> configured, String api) {
        String prefix = config.apiKey().isPresent() ? "customer-" : "";
        return configured
                .map(url -> url.toString().replaceFirst("(/v1)?/*$", ""))
                .orElse("https://" + prefix + api + ".open-meteo.com");
    }

    private Uni<JsonNode> get(String url, Map<String, String> parameters) {
        Map<String, String> query = new TreeMap<>(parameters);
        config.apiKey().ifPresent(key -> query.put("apikey", key));
        URI uri = URI.create(query.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + URLEncoder.encode(entry.getValue(), UTF_8))
                .collect(Collectors.joining("&", url + "?", "")));
        // A copy, so that one cancelled call does not fail the others that wait for the same reply.
        return Uni.createFrom()
                .completionStage(
                        () -> replies.get(uri, (key, executor) -> send(key)).copy());
    }

    private CompletableFuture<JsonNode> send(URI uri) {
        HttpRequest request =
                HttpRequest.newBuilder(uri).timeout(config.timeout()).build();
        return http.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
                .orTimeout(config.timeout().toMillis(), TimeUnit.MILLISECONDS)
                .exceptionally(failure -> {
                    throw new ToolException(
                            "The weather service at %s cannot be reached or did not answer.".formatted(uri.getHost())
                                    + ADVICE);
                })
                .thenApply(this::read);
    }

    private JsonNode read(HttpResponse<byte[]> response) {
        JsonNode body = parse(response.body());
        int status = response.statusCode();
        if (status == 200 && body.isObject()) {
            return body;
        }
        String said = body.path("reason").asText("no reason given");
        String reason =
                Words.quote(config.apiKey().map(key -> said.replace(key, "…")).orElse(said));
        if (status >= 500 || (status == 429 && said.contains("concurrent"))) {
            throw ToolException.retryable("Open-Meteo is overloaded (HTTP %d: %s).".formatted(status, reason) + ADVICE);
        }
        String problem = switch (status) {
            case 200 -> "Open-Meteo's reply is not the expected JSON.";
            case 429 -> "Open-Meteo's request quota is used up: %s.".formatted(reason);
            default -> "Open-Meteo refused the request (HTTP %d: %s).".formatted(status, reason);
        };
        throw new ToolException(problem + ADVICE);
    }

    private static JsonNode parse(byte[] body) {
        try {
            return Json.MAPPER.readTree(body);
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }
}
