package dev.toolbus.cli.standin;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Small pieces of English that the skills share. */
final class Wording {
    private Wording() {}

    static Pattern pattern(String regex) {
        return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CHARACTER_CLASS);
    }

    static List<String> split(Pattern separator, String list) {
        return separator
                .splitAsStream(list)
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** A Markdown list under a heading. */
    static Step list(String heading, JsonNode items, Function<JsonNode, String> line) {
        String lines =
                items.valueStream().map(item -> "\n- " + line.apply(item)).collect(Collectors.joining());
        return new Step.Say(heading + (lines.isEmpty() ? " none." : "\n" + lines));
    }
}
