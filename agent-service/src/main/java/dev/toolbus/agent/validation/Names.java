package dev.toolbus.agent.validation;

import java.util.Collection;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The names of teams, services and agents. They are safe in a path, a topic, a metric label and a log. */
public final class Names {
    public static final String FORM = "^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$";

    private static final Pattern VALID = Pattern.compile(FORM);
    private static final int MAX_LISTED = 20;

    private Names() {}

    public static boolean isValid(String name) {
        return VALID.matcher(name).matches();
    }

    public static String check(String field, String name) {
        if (!isValid(name)) {
            throw Refusal.invalid(
                    field,
                    "%s %s is not a valid name. Use 1 to 64 letters, digits, '_', '-' or '.', starting with a letter or digit."
                            .formatted(field, Refusal.quote(name)));
        }
        return name;
    }

    /** For a message that says what could have been chosen. */
    public static String list(Collection<String> names) {
        if (names.isEmpty()) {
            return "none";
        }
        String first =
                names.stream().sorted().limit(MAX_LISTED).map(Refusal::quote).collect(Collectors.joining(", "));
        return names.size() > MAX_LISTED ? first + " and " + (names.size() - MAX_LISTED) + " more" : first;
    }
}
