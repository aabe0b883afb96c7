package dev.toolbus.tools.weather;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Words;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Finds the place that a name means. Open-Meteo gets the name as written first. It misses "Dover, UK" and "Limerick
 * Ireland", so then the city is searched alone and the rest is matched here.
 */
final class Geocoder {
    private static final int MAX_LENGTH = 200;

    private final OpenMeteo openMeteo;

    /** One way to read a location. */
    private record Reading(String city, List<String> qualifiers) {
        Optional<JsonNode> best(JsonNode results) {
            return results.valueStream()
                    .filter(result -> Qualifiers.matching(qualifiers, result) > 0)
                    .max(Comparator.comparingLong(result -> Qualifiers.matching(qualifiers, result)));
        }
    }

    Geocoder(OpenMeteo openMeteo) {
        this.openMeteo = openMeteo;
    }

    Uni<Place> find(String location) {
        String name = location.strip();
        if (Words.of(name).isEmpty() || name.length() > MAX_LENGTH) {
            throw new ToolException("location %s is not a place name. Give a city in at most %d characters."
                    .formatted(Words.quote(location), MAX_LENGTH));
        }
        List<Reading> readings = readings(name);
        return openMeteo.places(name, 10).flatMap(results -> {
            if (results.isEmpty()) {
                return findByCity(name, readings, "");
            }
            Optional<JsonNode> qualified =
                    name.contains(",") ? readings.get(0).best(results) : Optional.<JsonNode>empty();
            return Uni.createFrom().item(Place.of(qualified.orElse(results.path(0))));
        });
    }

    private Uni<Place> findByCity(String name, List<Reading> readings, String similar) {
        if (readings.isEmpty()) {
            String remedy = similar.isEmpty()
                    ? "Check the spelling, or try a larger city nearby, as \"City, Country\"."
                    : "Places with a similar name: " + similar + ". Ask the user which one they mean.";
            throw new ToolException("No place called %s was found. %s".formatted(Words.quote(name), remedy));
        }
        Reading reading = readings.get(0);
        return openMeteo
                .places(reading.city(), 100)
                .flatMap(results -> reading.best(results)
                        .map(result -> Uni.createFrom().item(Place.of(result)))
                        .orElseGet(() -> findByCity(
                                name,
                                readings.subList(1, readings.size()),
                                similar.isEmpty() ? labels(results) : similar)));
    }

    /** Without a comma, the last word or two may be a country or region. */
    private static List<Reading> readings(String name) {
        if (name.contains(",")) {
            List<String> parts = Arrays.asList(name.split(",", -1));
            return List.of(new Reading(parts.get(0).strip(), parts.subList(1, parts.size())));
        }
        List<String> words = Arrays.asList(name.split("\\s+", -1));
        List<Reading> readings = new ArrayList<>();
        for (int cut = words.size() - 1; cut >= Math.max(1, words.size() - 2); cut--) {
            String qualifier = String.join(" ", words.subList(cut, words.size()));
            readings.add(new Reading(String.join(" ", words.subList(0, cut)), List.of(qualifier)));
        }
        return readings;
    }

    private static String labels(JsonNode results) {
        return results.valueStream()
                .map(result -> Place.of(result).label())
                .distinct()
                .limit(5)
                .collect(Collectors.joining("; "));
    }
}
