package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A tool as one agent uses it.
 *
 * @param alias the name that the model sees: unique in the plan, and one that every provider takes
 * @param name as registered
 * @param parameters the whole schema, which the arguments must fit when they are sent
 * @param offeredParameters what the model sees: a form that providers take, without the parameters that come from state
 * @param timeoutMs from when the call is first sent; only for a {@link Target.Service}
 * @param exits the tool is one of the agent's exit conditions
 * @param inputsFromState state key to parameter
 * @param outputsToState state key to where in the output its value is
 */
public record BoundTool(
        String alias,
        String name,
        Target target,
        String description,
        ObjectNode parameters,
        ObjectNode offeredParameters,
        Effect effect,
        long timeoutMs,
        boolean approval,
        boolean exits,
        Map<String, String> inputsFromState,
        Map<String, StateOutput> outputsToState,
        @Nullable String outputField) {

    /** One field of the output, or all of it if there is no {@code source}. */
    public record StateOutput(@Nullable String source) {}
}
