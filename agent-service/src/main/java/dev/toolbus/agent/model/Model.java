package dev.toolbus.agent.model;

import org.jspecify.annotations.Nullable;

/**
 * A model under the name that an admin gave it, with defaults filled in.
 *
 * @param model the provider's id for it
 * @param timeoutMs how long it may stay silent, before its reply or within it
 */
public record Model(
        String name,
        String baseUrl,
        String model,
        @Nullable String apiKeyEnv,
        ToolFormat toolFormat,
        int maxRetries,
        long timeoutMs,
        @Nullable Integer contextTokens) {}
