package dev.toolbus.agent.model;

import dev.toolbus.agent.validation.Bounds;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What an admin writes to define a {@link Model}. */
public record ModelDefinition(
        String baseUrl,
        String model,
        @Nullable Protocol protocol,
        @Nullable String apiKeyEnv,
        @Nullable String apiKeyHeader,
        @Nullable ToolFormat toolFormat,
        @Nullable Integer maxRetries,
        @Nullable Long timeoutMs,
        @Nullable Integer contextTokens,
        @Nullable List<String> fallbacks,
        @Nullable Prices prices) {

    private static final int DEFAULT_RETRIES = 2;
    private static final long DEFAULT_TIMEOUT_MS = 120_000;
    private static final int MAX_URL = 2000;
    private static final int MAX_FALLBACKS = 5;
    private static final Pattern MODEL_ID = Pattern.compile("[^\\p{Cc}\\p{Cs}]{1,500}");
    private static final Pattern HOST = Pattern.compile("(?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::\\d{1,5})?");

    Model checked(String name) {
        if (model.isBlank() || !MODEL_ID.matcher(model).matches()) {
            throw Refusal.invalid(
                    "model",
                    "model " + Refusal.quote(model) + " must be the provider's id, of 1 to 500 printable characters.");
        }
        if (apiKeyEnv != null) {
            ApiKey.checkVariable(apiKeyEnv);
        }
        if (apiKeyHeader != null) {
            ApiKey.checkHeader(apiKeyHeader);
        }
        if (prices != null) {
            prices.check();
        }
        Bounds.range("max_retries", maxRetries, 0, 10);
        Bounds.range("timeout_ms", timeoutMs, 1, 3_600_000);
        Bounds.range("context_tokens", contextTokens, 64, 100_000_000);
        return new Model(
                name,
                checkedUrl(baseUrl.strip()),
                model.strip(),
                protocol == null ? Protocol.CHAT_COMPLETIONS : protocol,
                apiKeyEnv,
                apiKeyHeader,
                toolFormat == null ? ToolFormat.NATIVE : toolFormat,
                maxRetries == null ? DEFAULT_RETRIES : maxRetries,
                timeoutMs == null ? DEFAULT_TIMEOUT_MS : timeoutMs,
                contextTokens,
                checkedFallbacks(name),
                prices);
    }

    private List<String> checkedFallbacks(String name) {
        Bounds.count("fallbacks", fallbacks, MAX_FALLBACKS);
        List<String> names = new ArrayList<>();
        for (String fallback : Objects.requireNonNullElse(fallbacks, List.<String>of())) {
            String field = "fallbacks[" + names.size() + "]";
            if (name.equals(fallback) || names.contains(fallback)) {
                throw Refusal.invalid(
                        field,
                        "%s is %s, which would be asked twice. Remove it, or raise max_retries."
                                .formatted(field, Refusal.quote(fallback)));
            }
            names.add(Names.check(field, fallback));
        }
        return List.copyOf(names);
    }

    private static String checkedUrl(String url) {
        // Not quoted, since what stands before an @ is a password.
        if (url.contains("@") && !isHttpUrl(url)) {
            throw Refusal.invalid(
                    "base_url", "base_url must hold no credentials. Name the key's variable in api_key_env instead.");
        }
        if (url.length() > MAX_URL || !isHttpUrl(url)) {
            throw Refusal.invalid(
                    "base_url",
                    "base_url " + Refusal.quote(url.split("\\?", 2)[0])
                            + " must be an http or https address, such as http://localhost:11434/v1.");
        }
        return url;
    }

    private static boolean isHttpUrl(String url) {
        try {
            URI uri = new URI(url);
            return ("http".equalsIgnoreCase(uri.getScheme()) || "https".equalsIgnoreCase(uri.getScheme()))
                    && uri.getRawAuthority() != null
                    && HOST.matcher(uri.getRawAuthority()).matches()
                    && uri.getPort() <= 0xffff
                    && uri.getRawFragment() == null;
        } catch (URISyntaxException e) {
            return false;
        }
    }
}
