package dev.toolbus.agent.model;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import org.jspecify.annotations.Nullable;

/** A model as a caller may see it. Teams get what they need to choose one; the rest is the admin's. */
public record ModelView(
        String name,
        String model,
        @Nullable String baseUrl,
        @Nullable String apiKeyEnv,
        @Nullable ToolFormat toolFormat,
        @Nullable Integer maxRetries,
        @Nullable Long timeoutMs,
        @Nullable Integer contextTokens) {

    static ModelView of(Model model, Caller caller) {
        if (caller.role() != Role.ADMIN) {
            return new ModelView(model.name(), model.model(), null, null, null, null, null, null);
        }
        return new ModelView(
                model.name(),
                model.model(),
                model.baseUrl(),
                model.apiKeyEnv(),
                model.toolFormat(),
                model.maxRetries(),
                model.timeoutMs(),
                model.contextTokens());
    }
}
