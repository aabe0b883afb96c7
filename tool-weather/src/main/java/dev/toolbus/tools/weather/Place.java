package dev.toolbus.tools.weather;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The place that a name was taken to mean. Every reply carries it, so that a wrong Springfield shows. */
public record Place(
        String name, @Nullable String region, @Nullable String country, double latitude, double longitude) {

    /** The API leaves out a coordinate of exactly 0, like every other empty field. */
    static Place of(JsonNode result) {
        return new Place(
                result.path("name").asText(),
                result.path("admin1").textValue(),
                result.path(result.has("country") ? "country" : "country_code").textValue(),
                result.path("latitude").asDouble(0),
                result.path("longitude").asDouble(0));
    }

    String label() {
        return Stream.of(name, region, country).filter(Objects::nonNull).collect(Collectors.joining(", "));
    }
}
