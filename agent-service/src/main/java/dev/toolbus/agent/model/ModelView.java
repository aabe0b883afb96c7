package dev.toolbus.agent.model;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model as a caller may see it. Teams get what they need to choose one; the rest is the admin's. */
public record ModelView(
        String name,
        String model,
        @Nullable String baseUrl,
        @Nullable Protocol protocol,
        @Nullable String apiKeyEnv,
        @Nullable String apiKeyHeader,
        @Nullable ToolFormat toolFormat,
        @Nullable Integer maxRetries,
        @Nullable Long timeoutMs,
        @Nullable Integer contextTokens,
        @Nullable List<String> fallbacks,
        @Nullable Prices prices) {

    static ModelView of(Model model, Caller caller) {
        if (caller.role() != Role.ADMIN) {
            return new ModelView(
                    model.name(), model.model(), null, null, null, null, null, null, null, null, null, model.prices());
        }
        return new ModelView(
                model.name(),
                model.model(),
                model.baseUrl(),
                model.protocol(),
                model.apiKeyEnv(),
                model.apiKeyHeader(),
                model.toolFormat(),
                model.maxRetries(),
                model.timeoutMs(),
                model.contextTokens(),
                model.fallbacks().isEmpty() ? null : model.fallbacks(),
                model.prices());
    }
}
