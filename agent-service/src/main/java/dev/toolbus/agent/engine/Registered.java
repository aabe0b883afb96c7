package dev.toolbus.agent.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Future;
import java.util.List;
import java.util.OptionalInt;

/** What teams have registered, as this replica last heard of it. */
public interface Registered {
    /** Catches up with changes that another replica has stored and this one has not heard of yet. */
    Future<Void> refresh();

    boolean mayCall(String team, String service);

    /** Whether the service has an instance that sends heartbeats. */
    boolean isLive(String service);

    OptionalInt activeRunLimit(String team);

    /** Refuses once the team has spent its tokens or its money for the day. */
    void requireQuota(String team);

    /** Fails with a 404 if the agent has been deleted. */
    Future<Plan> planOfChild(String team, Target.Agent agent);

    /**
     * The tools that the model is shown in the run's next step. Like {@link #search}, it may be called on any thread.
     */
    List<BoundTool> offered(RunState run);

    /** The result of a call of the tool search. */
    JsonNode search(Plan plan, String query);
}
