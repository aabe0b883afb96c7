package dev.toolbus.agent.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Step;
import dev.toolbus.agent.registry.ToolRanking;
import dev.toolbus.protocol.Json;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Which tools a model is shown when its agent has too many to show them all. */
@Singleton
public class ToolOffers {
    private static final int MATCHES = 10;

    private final ToolRanking ranking;

    ToolOffers(ToolRanking ranking) {
        this.ranking = ranking;
    }

    /**
     * Those the run cannot do without, then matches for the question, then what its searches found. A search only adds to
     * the end, so that a provider's cache holds up to there. Past the limit, what was found longest ago goes first.
     */
    public List<BoundTool> offered(RunState run) {
        Plan plan = run.plan();
        if (!plan.toolSearch()) {
            return plan.tools();
        }
        List<BoundTool> needed = plan.tools().stream()
                .filter(tool -> tool.target() instanceof Target.Search
                        || tool.exits()
                        || tool.alias().equals(run.start().toolChoice().tool()))
                .toList();
        List<BoundTool> found =
                new ArrayList<>(ranking.best(plan.tools(), run.start().input(), MATCHES));
        for (Step step : run.steps()) {
            for (Call call : step.calls()) {
                if (call.tool() != null && call.tool().target() instanceof Target.Search) {
                    call.output()
                            .path("tools")
                            .forEach(hit -> plan.tool(hit.path("name").asText()).ifPresent(found::add));
                }
            }
        }
        Set<String> kept = new HashSet<>();
        needed.stream().limit(Plan.MAX_OFFERED).forEach(tool -> kept.add(tool.alias()));
        for (int i = found.size() - 1; i >= 0 && kept.size() < Plan.MAX_OFFERED; i--) {
            kept.add(found.get(i).alias());
        }
        List<BoundTool> shown = new ArrayList<>(needed);
        shown.addAll(found);
        shown.removeIf(tool -> !kept.remove(tool.alias()));
        return shown;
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
