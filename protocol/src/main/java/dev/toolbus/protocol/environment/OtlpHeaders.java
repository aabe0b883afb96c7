package dev.toolbus.protocol.environment;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smallrye.config.ConfigSourceInterceptor;
import io.smallrye.config.ConfigSourceInterceptorContext;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.Expressions;
import io.smallrye.config.Priorities;
import jakarta.annotation.Priority;
import java.net.URLDecoder;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives Quarkus the headers in {@code OTEL_EXPORTER_OTLP_HEADERS}, unless its own setting has some. It answers only when
 * asked. A config source would list them, and the build would then store in the jar whatever key its environment had.
 */
// After expressions are expanded, so that a "$" in a key stays, and before the setting for traces falls back on this.
@Priority(Priorities.LIBRARY + 400)
public final class OtlpHeaders implements ConfigSourceInterceptor {
    private static final long serialVersionUID = 1;
    private static final String STANDARD = "otel.exporter.otlp.headers";
    private static final String QUARKUS = "quarkus." + STANDARD;
    private static final Pattern PAIR = Pattern.compile("\\s*([\\w!#$%&'*+.^`|~-]+)\\s*=((?:[^%]|%\\p{XDigit}{2})*+)");

    @Override
    public @Nullable ConfigValue getValue(ConfigSourceInterceptorContext context, String name) {
        ConfigValue own = context.proceed(name);
        if (own != null || !name.equals(QUARKUS)) {
            return own;
        }
        ConfigValue standard = Expressions.withoutExpansion(() -> context.proceed(STANDARD));
        return standard == null || standard.getValue() == null
                ? null
                : standard.withName(name).withValue(asList(standard.getValue()));
    }

    /** The standard's values are percent-encoded. In Quarkus's list, a backslash escapes a comma. */
    private static String asList(String pairs) {
        StringJoiner list = new StringJoiner(",");
        String[] entries = pairs.split(",", -1);
        for (int i = 0; i < entries.length; i++) {
            if (!entries[i].isBlank()) {
                list.add(decode(entries[i], i + 1).replace("\\", "\\\\").replace(",", "\\,"));
            }
        }
        return list.toString();
    }

    private static String decode(String entry, int position) {
        Matcher pair = PAIR.matcher(entry);
        if (pair.matches()) {
            String value = URLDecoder.decode(pair.group(2).strip().replace("+", "%2B"), UTF_8);
            if (value.matches("[ -~]*")) {
                return pair.group(1) + "=" + value;
            }
        }
        // Without the entry, which may be a key.
        throw new IllegalArgumentException("Entry " + position + " of OTEL_EXPORTER_OTLP_HEADERS is not a header."
                + " Write name=value in printable ASCII, with %2C for a comma and %25 for a percent sign.");
    }
}
