package dev.toolbus.agent.loop.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Plan;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An agent's state: how results get into it, and how its values get into calls. No JSON node is changed in place. */
public final class StateValues {
    private StateValues() {}

    public static JsonNode read(RunState run, String key) {
        String user = run.start().user();
        return key.equals(Plan.USER) && user != null
                ? TextNode.valueOf(user)
                : run.values().path(key);
    }

    /** Whatever the model wrote for such a parameter is dropped, even if the state has no value to put there. */
    public static ObjectNode inject(RunState run, BoundTool tool, ObjectNode arguments) {
        if (tool.inputsFromState().isEmpty()) {
            return arguments;
        }
        ObjectNode injected = arguments.deepCopy();
        tool.inputsFromState().forEach((key, parameter) -> {
            JsonNode value = read(run, key);
            if (value.isMissingNode()) {
                injected.remove(parameter);
            } else {
                injected.set(parameter, value);
            }
        });
        return injected;
    }

    /** The user counts as required always: a tool that filters by user must not run unfiltered. */
    public static Optional<String> missingInput(BoundTool tool, ObjectNode injected) {
        for (Map.Entry<String, String> input : tool.inputsFromState().entrySet()) {
            if (injected.has(input.getValue())) {
                continue;
            }
            if (input.getKey().equals(Plan.USER)) {
                return Optional.of("%s acts for the run's user, and this run was started without a 'user'."
                        .formatted(tool.alias()));
            }
            if (holds(tool.parameters().path("required"), input.getValue())) {
                return Optional.of(
                        "%s needs '%s' from the state, which has no value yet. First call a tool that sets it."
                                .formatted(tool.alias(), input.getKey()));
            }
        }
        return Optional.empty();
    }

    static ObjectNode after(Plan plan, ObjectNode before, List<Call> calls) {
        ObjectNode values = before;
        for (Call call : calls) {
            if (call.status() == CallStatus.SUCCEEDED) {
                values = written(plan, values, call.knownTool(), call.output());
            }
        }
        return values;
    }

    public static Optional<String> misfit(RunState run, Schemas schemas, BoundTool tool, JsonNode output) {
        if (tool.outputsToState().isEmpty()) {
            return Optional.empty();
        }
        ObjectNode values = written(run.plan(), run.values(), tool, output);
        for (String key : tool.outputsToState().keySet()) {
            JsonNode schema = run.plan().stateSchema().get(key);
            Optional<String> violation =
                    schema == null || !values.has(key) ? Optional.empty() : schemas.violation(schema, values.get(key));
            if (violation.isPresent()) {
                return Optional.of("The tool ran, but its result does not fit the state key '%s': %s"
                        .formatted(key, violation.get()));
            }
        }
        return Optional.empty();
    }

    private static ObjectNode written(Plan plan, ObjectNode before, BoundTool tool, JsonNode output) {
        if (tool.outputsToState().isEmpty()) {
            return before;
        }
        ObjectNode values = before.objectNode().setAll(before);
        tool.outputsToState().forEach((key, from) -> {
            JsonNode value = from.source() == null ? output : output.path(from.source());
            if (!value.isMissingNode()) {
                JsonNode type = plan.stateSchema()
                        .getOrDefault(key, MissingNode.getInstance())
                        .path("type");
                boolean appends = holds(type, "array") || (type.isMissingNode() && value.isArray());
                values.set(key, appends ? appended(values.arrayNode(), before.path(key), value) : value);
            }
        });
        return values;
    }

    private static ArrayNode appended(ArrayNode all, JsonNode earlier, JsonNode value) {
        if (earlier instanceof ArrayNode items) {
            all.addAll(items);
        }
        return value instanceof ArrayNode items ? all.addAll(items) : all.add(value);
    }

    /** For the schema keywords that take one name or a list of them. */
    private static boolean holds(JsonNode names, String name) {
        return name.equals(names.textValue()) || names.valueStream().anyMatch(item -> name.equals(item.textValue()));
    }
}
