package dev.toolbus.tools.weather;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.stream.Stream;

/** Matches what follows a city's name, such as "Ireland", "UK" or "CA", with a geocoding result. */
final class Qualifiers {
    private static final List<String> FIELDS =
            List.of("country", "country_code", "admin1", "admin2", "admin3", "admin4");
    private static final Properties ABBREVIATIONS = load();

    private Qualifiers() {}

    static long matching(List<String> qualifiers, JsonNode result) {
        List<String> names = new ArrayList<>();
        FIELDS.stream()
                .filter(result::has)
                .forEach(field -> names.add(key(result.path(field).asText())));
        String code = result.path("country_code").asText();
        if (code.matches("[A-Z]{2}")) {
            names.add(key(new Locale.Builder().setRegion(code).build().getDisplayCountry(Locale.ENGLISH)));
        }
        return qualifiers.stream()
                .map(Qualifiers::key)
                .filter(key -> names.contains(key) || expansions(key).stream().anyMatch(names::contains))
                .count();
    }

    private static List<String> expansions(String key) {
        String names = ABBREVIATIONS.getProperty(key);
        return names == null
                ? List.of()
                : Stream.of(names.split(",", -1)).map(Qualifiers::key).toList();
    }

    private static String key(String name) {
        return Words.fold(name).replaceFirst("^the ", "").replace(" ", "");
    }

    private static Properties load() {
        try (InputStream in = Qualifiers.class.getResourceAsStream("/abbreviations.properties")) {
            Properties abbreviations = new Properties();
            abbreviations.load(in);
            return abbreviations;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
