package dev.toolbus.agent.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.cache.BoundedCaches;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.registry.Service;
import dev.toolbus.agent.validation.Refusal;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The agents that were resolved lately, within a bound in bytes. Thread-safe, and no thread waits for another's work.
 *
 * <p>A plan's schemas belong to the registry and are not weighed. In return, a plan is dropped once one of its services
 * has a new release, and an entry refers only weakly to the services and agents that it was made from.
 */
@SuppressWarnings("ReferenceEquality")
final class ResolutionCache {
    private static final int PLAN_BYTES = 512;
    private static final int TOOL_BYTES = 96;
    private static final int MAPPING_BYTES = 320;

    private record Key(String runningTeam, String team, String agent) {
        Key(String runningTeam, Agent agent) {
            this(runningTeam, agent.team(), agent.name());
        }
    }

    private record Resolved(
            WeakReference<Map<String, Service>> services,
            WeakReference<Roster> roster,
            List<Service> sources,
            Resolution resolution) {

        boolean isFrom(Map<String, Service> currentServices, Roster currentRoster) {
            return services.get() == currentServices && roster.get() == currentRoster;
        }

        boolean usesOldRelease(Map<String, Service> current) {
            return sources.stream().anyMatch(source -> {
                Service now = current.get(source.name());
                return now == null || now.release() != source.release();
            });
        }
    }

    private final Supplier<Map<String, Service>> registry;
    private final Cache<Key, Resolved> resolved;

    /** Plans that are still in use anywhere, so that eviction never gives a plan a second instance. */
    private final Cache<Key, Plan> plans =
            Caffeine.newBuilder().weakValues().executor(Runnable::run).build();

    /** Agents with the same tools share one list, and so one search index. */
    private final Cache<Long, List<BoundTool>> toolLists =
            Caffeine.newBuilder().weakValues().executor(Runnable::run).build();

    private volatile WeakReference<Map<String, Service>> lastSwept = new WeakReference<>(Map.of());

    /** {@code registry} gives the same map until a service changes. */
    ResolutionCache(Supplier<Map<String, Service>> registry, long maxBytes) {
        this.registry = registry;
        this.resolved = BoundedCaches.<Key, Resolved>of(maxBytes, entry -> heapBytes(entry.resolution()))
                .expireAfterAccess(Duration.ofHours(1))
                .build();
    }

    boolean has(Agent agent, String runningTeam, Roster roster) {
        Resolved last = resolved.getIfPresent(new Key(runningTeam, agent));
        return last != null && last.isFrom(registry.get(), roster);
    }

    Resolution get(Agent agent, String runningTeam, Roster roster) {
        Map<String, Service> services = registry.get();
        Key key = new Key(runningTeam, agent);
        Resolved last = resolved.getIfPresent(key);
        if (last != null && last.isFrom(services, roster)) {
            return last.resolution();
        }
        Resolution fresh = Resolution.of(agent, runningTeam, services, roster);
        Resolution resolution = new Resolution(canonical(key, fresh.plan()), fresh.problems());
        List<Service> sources = sources(resolution.plan(), services);
        resolved.put(
                key, new Resolved(new WeakReference<>(services), new WeakReference<>(roster), sources, resolution));
        dropOldReleases(services);
        return resolution;
    }

    /** The registry may have changed during the resolution, and then the new entry can be an old one too. */
    private void dropOldReleases(Map<String, Service> used) {
        Map<String, Service> current = registry.get();
        if (current != used || current != lastSwept.get()) {
            lastSwept = new WeakReference<>(current);
            resolved.asMap().values().removeIf(entry -> entry.usesOldRelease(current));
        }
    }

    private Plan canonical(Key key, Plan fresh) {
        List<BoundTool> known = toolLists.get(fingerprint(fresh.tools()), unknown -> fresh.tools());
        Plan plan = known.equals(fresh.tools()) ? withTools(fresh, known) : fresh;
        return plans.asMap()
                .merge(key, plan, (old, next) -> old.tools() == next.tools() && old.equals(next) ? old : next);
    }

    /** Takes a service's schemas by identity: an equal list from an old release would keep that release in memory. */
    private static long fingerprint(List<BoundTool> tools) {
        long hash = 0;
        for (BoundTool tool : tools) {
            int source = tool.target() instanceof Target.Service
                    ? System.identityHashCode(tool.parameters())
                    : tool.description().hashCode();
            hash = hash * 1_000_003
                    + Objects.hash(
                            source,
                            tool.alias(),
                            tool.target(),
                            tool.approval(),
                            tool.exits(),
                            tool.inputsFromState(),
                            tool.outputsToState(),
                            tool.outputField());
        }
        return hash;
    }

    private static Plan withTools(Plan plan, List<BoundTool> tools) {
        return new Plan(
                plan.agent(),
                plan.model(),
                plan.systemPrompt(),
                tools,
                plan.toolChoice(),
                plan.parameters(),
                plan.stateSchema(),
                plan.limits(),
                plan.failOnToolError(),
                plan.toolSearch(),
                plan.outputSchema());
    }

    private static List<Service> sources(Plan plan, Map<String, Service> services) {
        Set<String> names = new HashSet<>();
        for (BoundTool tool : plan.tools()) {
            if (tool.target() instanceof Target.Service target) {
                names.add(target.service());
            }
        }
        return names.stream().map(services::get).toList();
    }

    private static long heapBytes(Resolution resolution) {
        Plan plan = resolution.plan();
        long bytes = PLAN_BYTES
                + Weight.of(plan.systemPrompt())
                + Weight.of(plan.parameters())
                + Weight.of(plan.outputSchema());
        for (JsonNode schema : plan.stateSchema().values()) {
            bytes += Weight.of(schema);
        }
        for (BoundTool tool : plan.tools()) {
            long mappings =
                    tool.inputsFromState().size() + (long) tool.outputsToState().size();
            bytes += TOOL_BYTES + mappings * MAPPING_BYTES + Weight.of(tool.outputField());
            bytes += tool.alias().equals(tool.name()) ? 0 : Weight.of(tool.alias());
            if (!(tool.target() instanceof Target.Service)
                    || !tool.inputsFromState().isEmpty()) {
                bytes += Weight.of(tool.description()) + Weight.of(tool.offeredParameters());
            }
        }
        for (Refusal problem : resolution.problems()) {
            bytes += Weight.of(problem.getMessage());
        }
        return bytes;
    }
}
