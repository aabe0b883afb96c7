package dev.toolbus.agent.registry;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.schema.SchemaIntake;
import dev.toolbus.agent.validation.Bounds;
import dev.toolbus.agent.validation.Refusal;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A tool as its author writes it: plain, or inside OpenAI's {@code function} wrapper. */
public record ToolDefinition(
        @Schema(pattern = Tool.NAME_FORM, description = "Required, here or in `function`.") @Nullable
        String name,

        @Nullable String description,

        @Schema(description = "JSON Schema of the arguments. Without it the tool takes none.") @Nullable
        ObjectNode parameters,

        @Schema(defaultValue = "unsafe") @Nullable Effect effect,

        @Schema(minimum = "1", maximum = "86400000", defaultValue = "30000") @Nullable
        Long timeoutMs,

        @Schema(description = "A person must approve each call, whatever an agent says.") @Nullable
        Boolean approval,

        @Schema(
                description =
                        "For the service's upkeep: offered to no agent, and callable only by an owner of its team.")
        @Nullable
        Boolean ownerOnly,

        @Schema(enumeration = "function") @Nullable String type,
        @Nullable ToolDefinition function,

        @Schema(description = "Accepted and ignored: arguments are always checked.") @Nullable
        Boolean strict) {
    private static final long DEFAULT_TIMEOUT_MS = 30_000;
    private static final long MAX_TIMEOUT_MS = Duration.ofDays(1).toMillis();
    private static final int MAX_DESCRIPTION = 16_000;

    /** With version 0, until a release gives it one. */
    Tool check(String outer) {
        if (type != null && !type.equals("function")) {
            throw Refusal.invalid(
                    outer + ".type",
                    "%s.type is %s; give 'function' or leave it out.".formatted(outer, Refusal.quote(type)));
        }
        if (function != null && function.function != null) {
            throw Refusal.invalid(outer + ".function.function", outer + " is wrapped twice; remove one 'function'.");
        }
        String path = function == null ? outer : outer + ".function";
        String given = either(outer, "name", ToolDefinition::name);
        if (given == null) {
            throw Refusal.invalid(path + ".name", path + ".name is missing; give the tool a name.");
        }
        String text = Objects.requireNonNullElse(either(outer, "description", ToolDefinition::description), "");
        Long timeout = either(outer, "timeout_ms", ToolDefinition::timeoutMs);
        Bounds.length(path + ".description", text, MAX_DESCRIPTION);
        Bounds.range(outer + ".timeout_ms", timeout, 1, MAX_TIMEOUT_MS);
        return new Tool(
                Tool.checkName(path + ".name", given),
                0,
                text,
                SchemaIntake.parameters(either(outer, "parameters", ToolDefinition::parameters), path + ".parameters"),
                Objects.requireNonNullElse(either(outer, "effect", ToolDefinition::effect), Effect.UNSAFE),
                Objects.requireNonNullElse(timeout, DEFAULT_TIMEOUT_MS),
                Objects.requireNonNullElse(either(outer, "approval", ToolDefinition::approval), false),
                Objects.requireNonNullElse(either(outer, "owner_only", ToolDefinition::ownerOnly), false));
    }

    private <T> @Nullable T either(String path, String field, Function<ToolDefinition, @Nullable T> part) {
        T outside = part.apply(this);
        T inside = function == null ? null : part.apply(function);
        if (outside != null && inside != null) {
            throw Refusal.invalid(
                    path + "." + field,
                    "%s has %s both beside and inside 'function'; keep one.".formatted(path, field));
        }
        return outside == null ? inside : outside;
    }
}
