package dev.toolbus.agent.model;

import dev.toolbus.agent.validation.Refusal;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A model's key, from this process's environment. It goes into one header and nowhere else. */
final class ApiKey {
    private static final Pattern KEY_VARIABLE = Pattern.compile(
            "TOOLBUS_MODEL_[A-Z0-9_]{1,80}|(?:[A-Z][A-Z0-9_]{0,80}_)?(?:KEY|TOKEN)(?:_[A-Z0-9_]{1,40})?");
    private static final Pattern OTHER_SECRET =
            Pattern.compile("^(?:TOOLBUS_(?!MODEL_)|KAFKA_|QUARKUS_|WEATHER_)|SECRET|PASSWORD|PRIVATE|SESSION");
    private static final Pattern HEADER = Pattern.compile("[A-Za-z][A-Za-z0-9_-]{0,63}");
    private static final Pattern OTHER_HEADER = Pattern.compile(
            "(?i)host|accept|user-agent|connection|upgrade|expect|te|trailer|keep-alive|anthropic-version|(?:content|transfer|proxy)-.*");
    private static final int SHORTEST_SECRET = 4;

    private final @Nullable String variable;
    private final String value;

    ApiKey(@Nullable String variable, UnaryOperator<@Nullable String> environment) {
        String value = variable == null ? null : environment.apply(variable);
        this.variable = variable;
        this.value = value == null ? "" : value.strip();
    }

    /** Otherwise a model's definition could send the database's password, or any other secret, to its address. */
    static void checkVariable(String name) {
        if (!KEY_VARIABLE.matcher(name).matches() || OTHER_SECRET.matcher(name).find()) {
            // Not quoted, since people paste the key itself here.
            throw Refusal.invalid(
                    "api_key_env",
                    "api_key_env must be the name of an environment variable that holds a model's key: one that starts"
                            + " with TOOLBUS_MODEL_, or one such as OPENAI_API_KEY or HF_TOKEN. Variables that hold"
                            + " the platform's own secrets are refused.");
        }
    }

    static void checkHeader(String name) {
        if (!HEADER.matcher(name).matches() || OTHER_HEADER.matcher(name).matches()) {
            // Not quoted, for the same reason.
            throw Refusal.invalid(
                    "api_key_header",
                    "api_key_header must be only the name of the header that carries the key, such as api-key, and not one that HTTP or the protocol needs.");
        }
    }

    /** Empty without a key: local servers need none. */
    Map<String, String> in(String header) {
        if (value.isEmpty() || !isSendable()) {
            return Map.of();
        }
        return Map.of(header, header.equalsIgnoreCase("Authorization") ? "Bearer " + value : value);
    }

    /** Providers quote a key that they refuse. */
    String hiddenIn(String text) {
        return value.length() < SHORTEST_SECRET ? text : text.replace(value, "[key]");
    }

    String remedy() {
        if (variable == null) {
            return "No key was sent: set the model's api_key_env.";
        }
        if (value.isEmpty()) {
            return "No key was sent: set " + variable + " in the orchestrator's environment.";
        }
        return isSendable()
                ? "Check the key in " + variable + "."
                : "No key was sent: " + variable + " holds characters that no key has.";
    }

    private boolean isSendable() {
        return value.chars().allMatch(c -> c >= ' ' && c < 0x7f);
    }
}
