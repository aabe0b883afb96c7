package dev.toolbus.agent.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.registry.ToolRanking;
import dev.toolbus.protocol.Json;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Which tools a model is shown when its agent has too many to show them all. */
@Singleton
public class ToolOffers {
    private static final int MATCHES = 10;

    private final ToolRanking ranking;

    ToolOffers(ToolRanking ranking) {
        this.ranking = ranking;
    }

    /** Those the run cannot do without, then what its searches found, newest first, then matches for the question. */
    public List<BoundTool> offered(RunState run) {
        Plan plan = run.plan();
        if (!plan.toolSearch()) {
            return plan.tools();
        }
        Map<String, BoundTool> shown = new LinkedHashMap<>();
        Consumer<BoundTool> show = tool -> shown.putIfAbsent(tool.alias(), tool);
        plan.tools().stream()
                .filter(tool -> tool.target() instanceof Target.Search
                        || tool.exits()
                        || tool.alias().equals(run.start().toolChoice().tool()))
                .forEach(show);
        for (int step = run.steps().size() - 1; step >= 0; step--) {
            for (Call call : run.steps().get(step).calls()) {
                if (call.tool() != null && call.tool().target() instanceof Target.Search) {
                    call.output()
                            .path("tools")
                            .forEach(hit -> plan.tool(hit.path("name").asText()).ifPresent(show));
                }
            }
        }
        ranking.best(plan.tools(), run.start().input(), MATCHES).forEach(show);
        return shown.values().stream().limit(Plan.MAX_OFFERED).toList();
    }

    public JsonNode search(Plan plan, String query) {
        ObjectNode found = Json.object();
        ArrayNode hits = found.putArray("tools");
        ranking.best(plan.tools(), query, MATCHES).stream()
                .filter(tool -> !(tool.target() instanceof Target.Search))
                .forEach(tool -> hits.addObject().put("name", tool.alias()).put("description", tool.description()));
        return found.put("note", hits.isEmpty() ? "No tool matches. Try other words." : "You can call these now.");
    }
}
