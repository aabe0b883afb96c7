package dev.toolbus.agent.runs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import dev.toolbus.agent.cache.BoundedCaches;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.model.TokenLimit;
import dev.toolbus.agent.schema.SchemaIntake;
import dev.toolbus.protocol.Json;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An agent's plan, with what one request changes in it. */
final class DerivedPlans {
    private static final int HEAP_DIVISOR = 64;

    private record Key(Plan plan, PlanChanges changes) {}

    private record Derived(Plan plan, long bytes) {}

    /** A client sends the same changes each time, and plans, compiled schemas and search indexes are found by identity. */
    private final Cache<Key, Derived> derived = BoundedCaches.<Key, Derived>of(
                    BoundedCaches.heapDividedBy(HEAP_DIVISOR), Derived::bytes)
            .expireAfterAccess(Duration.ofMinutes(10))
            .build();

    /** New schemas are compiled, so call it on a worker unless there are no changes. */
    Plan of(Plan plan, PlanChanges changes) {
        return changes.equals(PlanChanges.NONE)
                ? plan
                : derived.get(new Key(plan, changes), DerivedPlans::derive).plan();
    }

    private static Derived derive(Key key) {
        PlanChanges changes = key.changes();
        Plan plan = changes.tools().isEmpty() ? key.plan() : ClientTools.addedTo(key.plan(), changes.tools());
        Plan changed = new Plan(
                plan.agent(),
                plan.model(),
                plan.systemPrompt(),
                plan.tools(),
                plan.toolChoice(),
                changes.maxTokens() == null
                        ? plan.parameters()
                        : TokenLimit.atMost(plan.parameters(), changes.maxTokens()),
                plan.stateSchema(),
                plan.limits(),
                plan.failOnToolError(),
                plan.toolSearch(),
                outputSchema(plan, changes.output()));
        return new Derived(changed, bytes(changed));
    }

    private static @Nullable ObjectNode outputSchema(Plan plan, PlanChanges.@Nullable Output output) {
        if (output == null) {
            return plan.outputSchema();
        }
        return output.schema() == null
                ? Objects.requireNonNullElseGet(
                        plan.outputSchema(), () -> Json.object().put("type", "object"))
                : (ObjectNode) SchemaIntake.accept(output.schema(), output.field());
    }

    /** The schemas of the agent's own tools are the registry's. Those of the request are held as written too. */
    private static long bytes(Plan plan) {
        long bytes = Weight.TOOL + 2 * Weight.of(plan.outputSchema()) + Weight.of(plan.parameters());
        for (BoundTool tool : plan.tools()) {
            bytes += Weight.TOOL
                    + (tool.target() instanceof Target.Client
                            ? 3 * Weight.of(tool.parameters()) + Weight.of(tool.description())
                            : 0);
        }
        return bytes;
    }
}
