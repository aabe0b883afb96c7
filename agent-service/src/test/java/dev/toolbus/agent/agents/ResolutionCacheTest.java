package dev.toolbus.agent.agents;

import static dev.toolbus.agent.Relaxed.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.registry.Definitions;
import dev.toolbus.agent.registry.Service;
import dev.toolbus.agent.validation.StrictJson;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResolutionCacheTest {
    private static final int TOOLS = 1000;
    private static final long ROOM_FOR_FIVE = 500_000;

    private Map<String, Service> services = Map.of();
    private Roster roster = new Roster(Map.of());
    private final ResolutionCache cache = new ResolutionCache(() -> services, ROOM_FOR_FIVE);

    @Test
    void manyLargeAgentsStayWithinTheBoundAndKeepTheirInstances() {
        register("big", TOOLS);
        List<Agent> agents = IntStream.range(0, 25)
                .mapToObj(i -> save("a" + i, "{tools: ['big']}"))
                .toList();
        List<Plan> plans = agents.stream().map(this::plan).toList();

        assertThat(agents.stream().filter(this::isCached).count()).isBetween(1L, 5L);
        for (int i = 0; i < agents.size(); i++) {
            assertThat(plan(agents.get(i))).isSameAs(plans.get(i));
            assertThat(plans.get(i).tools()).isSameAs(plans.get(0).tools());
        }
    }

    @Test
    void onlyAChangeThatMattersGivesANewPlan() {
        register("shop", 2);
        Agent agent = save("it", "{tools: ['shop']}");
        assertThat(isCached(agent)).isFalse();
        Plan first = plan(agent);
        assertThat(isCached(agent)).isTrue();

        register("other", 1);
        save("another", "{}");
        assertThat(isCached(agent)).isFalse();
        assertThat(plan(agent)).isSameAs(first);

        register("shop", 3);
        assertThat(plan(agent).tools()).hasSize(3);
        assertThat(plan(save("it", "{tools: [{tool: 'shop', approval: true}]}")).tools())
                .allMatch(BoundTool::approval);
    }

    @Test
    void keepsNoOldReleaseOrRosterInMemory() throws InterruptedException {
        register("shop", 2);
        ReferenceQueue<Object> collected = new ReferenceQueue<>();
        plan(save("without-tools", "{}"));
        plan(save("idle", "{tools: ['shop']}"));
        Agent busy = save("busy", "{tools: ['shop']}");
        List<WeakReference<Object>> old = List.of(
                new WeakReference<>(plan(busy).tools().get(0).parameters(), collected),
                new WeakReference<>(services, collected),
                new WeakReference<>(roster, collected));

        register("shop", 2);
        save("another", "{}");
        plan(busy);
        System.gc();

        for (int i = 0; i < old.size(); i++) {
            assertThat(collected.remove(60_000)).isIn(old);
        }
        assertThat(isCached(busy)).isTrue();
    }

    @Test
    void threadsThatResolveTogetherGetOneInstance() {
        register("big", TOOLS);
        Agent agent = save("it", "{tools: ['big']}");
        List<CompletableFuture<Plan>> plans = IntStream.range(0, 8)
                .mapToObj(i -> CompletableFuture.supplyAsync(() -> plan(agent), task -> new Thread(task).start()))
                .toList();

        assertThat(plans).allSatisfy(each -> assertThat(each.join()).isSameAs(plan(agent)));
    }

    private Plan plan(Agent agent) {
        return cache.get(agent, "sales", roster).plan();
    }

    private boolean isCached(Agent agent) {
        return cache.has(agent, "sales", roster);
    }

    private void register(String name, int tools) {
        String written =
                IntStream.range(0, tools).mapToObj(i -> "{name: 't" + i + "'}").collect(Collectors.joining(","));
        Map<String, Service> next = new HashMap<>(services);
        next.put(name, Definitions.service(name, "*", written));
        services = next;
    }

    private Agent save(String name, String definition) {
        AgentDefinition written = StrictJson.convert(json(definition), AgentDefinition.class, "");
        Agent agent = AgentIntake.check(new Caller("sales", Role.OWNER, "test"), "sales", name, written);
        roster = roster.with(agent);
        return agent;
    }
}
