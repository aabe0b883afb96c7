package dev.toolbus.agent.runs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.agents.Plans;
import dev.toolbus.agent.agents.ToolChoices;
import dev.toolbus.agent.engine.commands.CallIds;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.state.Schemas;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Checks a request against its agent, before anything is stored. */
@Singleton
public class NewRuns {
    private static final int MAX_INPUT_LENGTH = 2_000_000;

    private final Plans plans;
    private final Schemas schemas;
    private final DerivedPlans derived = new DerivedPlans();

    NewRuns(Plans plans, Schemas schemas) {
        this.plans = plans;
        this.schemas = schemas;
    }

    /** Resolving an agent and checking state or a schema take as long as they are large, so they leave the event loop. */
    public Uni<NewRun> of(Origin origin, RunRequest request) {
        boolean light = plans.isResolved(origin.caller().team(), request.agent())
                && request.outputSchema() == null
                && (request.state() == null || request.state().isEmpty());
        return light
                ? Uni.createFrom().item(() -> checked(origin, request))
                : Contexts.offload(() -> checked(origin, request));
    }

    private NewRun checked(Origin origin, RunRequest request) {
        PlanChanges.Output output =
                request.outputSchema() == null ? null : new PlanChanges.Output("output_schema", request.outputSchema());
        Plan plan =
                derived.of(plans.of(origin.caller().team(), request.agent()), new PlanChanges(List.of(), output, null));
        String input = request.input();
        if (input.isBlank()) {
            throw Refusal.invalid("input", "input is empty. Give the user's message.");
        }
        if (input.length() > MAX_INPUT_LENGTH) {
            throw Refusal.of(
                    Refusal.Kind.TOO_LARGE,
                    "input has %d characters. Send at most %d.".formatted(input.length(), MAX_INPUT_LENGTH));
        }
        return new NewRun(
                origin,
                plan,
                request.conversationId() == null ? null : Conversations.id(request.conversationId()),
                List.of(new Message.User(input)),
                request.user(),
                checked(plan, Objects.requireNonNullElseGet(request.state(), Json::object)),
                ToolChoices.parse(request.toolChoice(), plan),
                null,
                Objects.requireNonNullElse(request.metadata(), Map.of()));
    }

    /** A run on a history and tools that the client keeps. New schemas are compiled, so call it on a worker. */
    public NewRun chat(Origin origin, Chat chat) {
        Plan plan = derived.of(plans.of(origin.caller().team(), chat.agent()), chat.changes());
        List<Message> messages = ClientHistory.madeAcceptable(chat.messages(), plan);
        // The agent's forced choice was for the first step of this turn, which an earlier run has taken.
        ToolChoice choice = chat.toolChoice() == null && chat.continuesTurn()
                ? plan.toolChoice().afterFirstStep()
                : ToolChoices.parse(chat.toolChoice(), plan);
        return new NewRun(origin, plan, null, messages, chat.user(), Json.object(), choice, null, Map.of());
    }

    /** A run with no model and one call, so that it is as durable as any other and obeys the same rules. */
    public NewRun directCall(Origin origin, String service, String tool, ObjectNode arguments, @Nullable String user) {
        Plan plan = plans.direct(origin.caller(), service, tool);
        Message.Call call = new Message.Call(
                CallIds.mint(ThreadLocalRandom.current()), plan.tools().get(0).alias(), arguments, null);
        return new NewRun(origin, plan, null, List.of(), user, Json.object(), ToolChoice.AUTO, call, Map.of());
    }

    private ObjectNode checked(Plan plan, ObjectNode state) {
        for (Map.Entry<String, JsonNode> value : state.properties()) {
            String key = value.getKey();
            JsonNode schema = plan.stateSchema().get(key);
            if (schema == null && key.equals(Plan.USER)) {
                throw Refusal.invalid("state.user", "state.user cannot be set. Give the run's 'user' field instead.");
            }
            if (schema == null) {
                throw Refusal.invalid(
                        "state." + key,
                        "The state key %s is not in the state_schema of agent '%s', which has %s."
                                .formatted(
                                        Refusal.quote(key),
                                        plan.agent(),
                                        new TreeSet<>(plan.stateSchema().keySet())));
            }
            schemas.violation(schema, value.getValue()).ifPresent(violation -> {
                throw Refusal.invalid(
                        "state." + key,
                        "The value of the state key %s does not fit its schema: %s"
                                .formatted(Refusal.quote(key), violation));
            });
        }
        return state;
    }
}
