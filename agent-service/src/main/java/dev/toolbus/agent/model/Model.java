package dev.toolbus.agent.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model under the name that an admin gave it, with defaults filled in.
 *
 * @param model the provider's id for it
 * @param timeoutMs how long it may stay silent, before its reply or within it
 * @param fallbacks the models that are asked in turn when it is out of service; theirs are not followed
 */
public record Model(
        String name,
        String baseUrl,
        String model,
        Protocol protocol,
        @Nullable String apiKeyEnv,
        @Nullable String apiKeyHeader,
        ToolFormat toolFormat,
        int maxRetries,
        long timeoutMs,
        @Nullable Integer contextTokens,
        List<String> fallbacks,
        @Nullable Prices prices) {}
