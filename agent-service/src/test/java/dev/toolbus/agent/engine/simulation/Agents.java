package dev.toolbus.agent.engine.simulation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.Registered;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The teams, agents and tools of every history. A plan's id is its agent's name. */
record Agents(Scenario scenario) implements Registered {
    static final String BUSY_TEAM = "busy";
    static final String MODEST_TEAM = "modest";
    static final String USER = "ada";
    static final int TOOL_TIMEOUT_MS = 1500;
    static final long TREE_TOKENS = 100;

    /** {@code n} numbers what the model means to do, so it is the same in a repeat. */
    private static final ObjectNode PARAMETERS = Json.restore("""
            {"type": "object", "required": ["n"], "properties": {"n": {"type": "integer"}}}""", ObjectNode.class);

    private static final BoundTool LOOKUP = service("lookup", Effect.READ_ONLY);
    private static final BoundTool ORDER = service("order", Effect.IDEMPOTENT);
    private static final BoundTool PAY = service("pay", Effect.UNSAFE);
    private static final BoundTool REFUND = service("refund", Effect.UNSAFE);
    private static final BoundTool REPORT = service("report", Effect.READ_ONLY);
    private static final BoundTool NOTES = service("notes", Effect.READ_ONLY);
    private static final BoundTool HANG = service("hang", Effect.READ_ONLY);

    private static final Map<String, Plan> PLANS = Stream.of(
                    plan("probe", 2, null, null, LOOKUP),
                    plan("clerk", 4, null, null, LOOKUP, ORDER, ORDER, PAY, PAY, REFUND, REPORT, HANG),
                    plan("hasty", 4, null, 700L, ORDER, PAY, REFUND, HANG, agent("worker")),
                    plan("worker", 3, null, null, LOOKUP, LOOKUP, ORDER, PAY, REFUND),
                    plan("hoarder", 5, null, null, NOTES, NOTES, REPORT),
                    plan("manager", 2, null, null, agent("worker")),
                    plan("director", 2, null, null, agent("manager")),
                    plan("miser", 3, null, null, agent("manager"), agent("worker")),
                    plan("thrifty", 3, TREE_TOKENS, null, agent("manager"), agent("worker")))
            .collect(Collectors.toMap(Plan::agent, plan -> plan));

    static Plan plan(String agent) {
        return Objects.requireNonNull(PLANS.get(agent));
    }

    /** A tool that is listed twice is called twice as often. */
    private static Plan plan(
            String agent, int maxSteps, @Nullable Long tokens, @Nullable Long timeoutMs, BoundTool... tools) {
        // The miser has the same budget as the thrifty agent, but in money.
        Plan.Limits limits = agent.equals("miser")
                ? new Plan.Limits(maxSteps, null, RandomModel.costOf(TREE_TOKENS), timeoutMs, 0)
                : new Plan.Limits(maxSteps, tokens, null, timeoutMs, 0);
        return new Plan(
                agent,
                "model",
                null,
                List.of(tools),
                ToolChoice.AUTO,
                Json.object(),
                Map.of(),
                limits,
                false,
                false,
                null);
    }

    private static BoundTool service(String name, Effect effect) {
        return tool(name, new Target.Service("shop", 1), effect);
    }

    private static BoundTool agent(String name) {
        return tool(name, new Target.Agent(BUSY_TEAM, name), Effect.READ_ONLY);
    }

    /** A refund needs approval, and every unsafe tool acts for the run's user. */
    private static BoundTool tool(String name, Target target, Effect effect) {
        Map<String, String> fromState = effect == Effect.UNSAFE ? Map.of(Plan.USER, "customer") : Map.of();
        return new BoundTool(
                name,
                name,
                target,
                "",
                PARAMETERS,
                PARAMETERS,
                effect,
                TOOL_TIMEOUT_MS,
                name.equals("refund"),
                false,
                fromState,
                Map.of(),
                null);
    }

    @Override
    public Future<Void> refresh() {
        return Future.succeededFuture();
    }

    @Override
    public boolean mayCall(String team, String service) {
        return true;
    }

    @Override
    public boolean isLive(String service) {
        return true;
    }

    @Override
    public OptionalInt activeRunLimit(String team) {
        return team.equals(BUSY_TEAM) ? scenario.activeRuns() : OptionalInt.empty();
    }

    @Override
    public void requireQuota(String team) {
        // No team has a daily quota.
    }

    @Override
    public Future<Plan> planOfChild(String team, Target.Agent agent) {
        return Future.succeededFuture(plan(agent.agent()));
    }

    @Override
    public List<BoundTool> offered(RunState run) {
        return run.plan().tools();
    }

    @Override
    public JsonNode search(Plan plan, String query) {
        throw new IllegalStateException("No plan has the tool search");
    }
}
