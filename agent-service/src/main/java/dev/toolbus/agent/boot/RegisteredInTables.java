package dev.toolbus.agent.boot;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.agents.Plans;
import dev.toolbus.agent.agents.ToolOffers;
import dev.toolbus.agent.engine.Registered;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.registry.Registry;
import dev.toolbus.agent.store.TableCache;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.usage.Quotas;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.OptionalInt;

/** Answers the engine from the registry and the agents, whose tables every replica caches. */
@Singleton
class RegisteredInTables implements Registered {
    private final EngineThread thread;
    private final TableCache.Factory tables;
    private final Registry registry;
    private final Quotas quotas;
    private final Plans plans;
    private final ToolOffers offers;

    RegisteredInTables(
            EngineThread thread,
            TableCache.Factory tables,
            Registry registry,
            Quotas quotas,
            Plans plans,
            ToolOffers offers) {
        this.thread = thread;
        this.tables = tables;
        this.registry = registry;
        this.quotas = quotas;
        this.plans = plans;
        this.offers = offers;
    }

    @Override
    public Future<Void> refresh() {
        return thread.await(tables.refreshAll());
    }

    @Override
    public boolean mayCall(String team, String service) {
        return registry.mayCall(team, service);
    }

    @Override
    public boolean isLive(String service) {
        return registry.isLive(service);
    }

    @Override
    public OptionalInt activeRunLimit(String team) {
        return quotas.activeRunLimit(team);
    }

    @Override
    public void requireQuota(String team) {
        quotas.admitRun(team);
    }

    @Override
    public Future<Plan> planOfChild(String team, Target.Agent agent) {
        return thread.await(Contexts.offload(() -> plans.ofChild(team, agent)));
    }

    @Override
    public List<BoundTool> offered(RunState run) {
        return offers.offered(run);
    }

    @Override
    public JsonNode search(Plan plan, String query) {
        return offers.search(plan, query);
    }
}
