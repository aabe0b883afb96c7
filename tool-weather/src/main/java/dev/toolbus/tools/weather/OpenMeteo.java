package dev.toolbus.tools.weather;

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
import java.io.InputStream;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.eclipse.microprofile.faulttolerance.exceptions.CircuitBreakerOpenException;
import org.jboss.resteasy.reactive.RestResponse;

/** What Open-Meteo answers, or why not. Equal requests share one answer while it is fresh; a failure is never kept. */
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
    private final OpenMeteoClient client;

    /** By query. The two APIs have no query in common. */
    private final AsyncCache<String, JsonNode> replies;

    OpenMeteo(WeatherConfig config, OpenMeteoClient client) {
        this.config = config;
        this.client = client;
        this.replies = Caffeine.newBuilder()
                .expireAfterWrite(config.cacheTime())
                .maximumWeight(MAX_CACHED_BYTES)
                .<String, JsonNode>weigher((query, reply) -> query.length() + Json.bytes(reply).length)
                .buildAsync();
    }

    /** Best match first. */
    Uni<JsonNode> places(String name, int count) {
        Map<String, String> query = Map.of("name", name, "count", String.valueOf(count));
        return get(OpenMeteoClient.geocodingUrl(config), client::search, query).map(reply -> reply.path("results"));
    }

    Uni<JsonNode> forecast(Place place, Unit unit, Map<String, String> variables) {
        Map<String, String> query = new TreeMap<>(variables);
        query.put("latitude", String.format(Locale.ROOT, "%.5f", place.latitude()));
        query.put("longitude", String.format(Locale.ROOT, "%.5f", place.longitude()));
        query.put("temperature_unit", unit.name().toLowerCase(Locale.ROOT));
        query.put("timezone", "auto");
        return get(OpenMeteoClient.forecastUrl(config), client::forecast, query);
    }

    private Uni<JsonNode> get(
            URI server, Function<Map<String, String>, Uni<RestResponse<byte[]>>> send, Map<String, String> parameters) {
        Map<String, String> query = new TreeMap<>(parameters);
        config.apiKey().ifPresent(key -> query.put("apikey", key));
        Uni<JsonNode> fresh = Uni.createFrom()
                .deferred(() -> send.apply(query))
                .onFailure()
                .transform(failure -> unanswered(server, failure))
                .map(this::read);
        // A copy, so that one cancelled call does not fail the others that wait for the same reply.
        return Uni.createFrom()
                .completionStage(() -> replies.get(query.toString(), (key, pool) -> fresh.subscribeAsCompletionStage())
                        .copy());
    }

    /** Without the cause, whose message may quote the query, and so the key. */
    private static ToolException unanswered(URI server, Throwable failure) {
        String problem = failure instanceof CircuitBreakerOpenException
                ? "The weather service at %s cannot be reached lately, and is left alone for a few seconds."
                : "The weather service at %s cannot be reached or did not answer.";
        return new ToolException(problem.formatted(server.getHost()) + ADVICE);
    }

    private JsonNode read(RestResponse<byte[]> response) {
        JsonNode body = parse(response);
        int status = response.getStatus();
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

    /** The client converts only the body of a success. Any other is a stream over bytes that have already come. */
    private static JsonNode parse(RestResponse<?> response) {
        Object body = response.getEntity();
        try {
            if (body instanceof InputStream stream) {
                return Json.MAPPER.readTree(stream);
            }
            return body instanceof byte[] bytes ? Json.MAPPER.readTree(bytes) : MissingNode.getInstance();
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }
}
