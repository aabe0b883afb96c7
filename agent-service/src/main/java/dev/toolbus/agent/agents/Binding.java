package dev.toolbus.agent.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.registry.Service;
import dev.toolbus.agent.registry.Tool;
import dev.toolbus.agent.schema.PortableSchema;
import dev.toolbus.agent.schema.Types;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.WeakHashMap;

/** A tool and the entry that brought it into an agent, before it has an alias. */
record Binding(String group, Tool tool, Target target, ToolEntry entry, boolean approval) {
    static final String SEARCH_TOOL = "search_tools";

    /** One copy for all agents, for as long as the tool is registered. Empty where the schema needs no change. */
    private static final Map<ObjectNode, Optional<ObjectNode>> PORTABLE =
            Collections.synchronizedMap(new WeakHashMap<>());

    /** The owner's rule stands whatever the entry says. */
    static Binding of(Service service, Tool tool, ToolEntry entry) {
        Target target = new Target.Service(service.name(), tool.version());
        return new Binding(service.name(), tool, target, entry, tool.approval() || entry.wantsApproval());
    }

    static Binding of(Agent child, ToolEntry entry) {
        String about = child.description().isEmpty()
                ? "Hands a task to the agent '%s' and gives its answer.".formatted(child.name())
                : child.description();
        Tool tool = new Tool(
                Objects.requireNonNullElse(entry.name(), child.name()),
                0,
                Objects.requireNonNullElse(entry.description(), about),
                oneString("input", "The whole task. The agent sees nothing else of this conversation."),
                Effect.UNSAFE,
                0,
                false,
                false);
        return new Binding("agent", tool, new Target.Agent(child.team(), child.name()), entry, entry.wantsApproval());
    }

    static BoundTool search() {
        Tool tool = new Tool(
                SEARCH_TOOL,
                0,
                "Finds more tools. Use it when none of the tools you have fits; those it finds can then be called.",
                oneString("query", "What the tool should do, in a few words."),
                Effect.READ_ONLY,
                0,
                false,
                false);
        return new Binding("", tool, new Target.Search(), ToolEntry.of(SEARCH_TOOL), false).bind(SEARCH_TOOL, false);
    }

    /** Unique among an agent's tools. A service's name has no space. */
    String address() {
        return target instanceof Target.Service ? group + "/" + tool.name() : "agent " + tool.name();
    }

    Binding needingApproval() {
        return new Binding(group, tool, target, entry, true);
    }

    void checkInputs(Map<String, JsonNode> stateSchema, String path) {
        String field = path + ".inputs_from_state";
        JsonNode properties = tool.parameters().path("properties");
        entry.inputs().forEach((key, parameter) -> {
            if (!properties.has(parameter)) {
                throw Refusal.invalid(
                        field,
                        "%s maps state key '%s' to %s, which is not a parameter of '%s'. Its parameters are: %s."
                                .formatted(
                                        field,
                                        key,
                                        Refusal.quote(parameter),
                                        address(),
                                        Names.list(properties
                                                .propertyStream()
                                                .map(Map.Entry::getKey)
                                                .toList())));
            }
            JsonNode declared = stateSchema.get(key);
            if (declared != null && Types.disjoint(declared, properties.get(parameter))) {
                throw Refusal.invalid(
                        field,
                        "%s maps state key '%s' of type %s to parameter %s of type %s. Give the key the parameter's type."
                                .formatted(
                                        field,
                                        key,
                                        declared.get("type"),
                                        Refusal.quote(parameter),
                                        properties.get(parameter).get("type")));
            }
        });
    }

    BoundTool bind(String alias, boolean exits) {
        return new BoundTool(
                alias,
                tool.name(),
                target,
                tool.description(),
                tool.parameters(),
                offered(tool.parameters(), entry.inputs().values()),
                tool.effect(),
                tool.timeoutMs(),
                approval,
                exits,
                entry.inputs(),
                entry.outputs(),
                entry.outputField());
    }

    private static ObjectNode offered(ObjectNode parameters, Collection<String> hidden) {
        if (!hidden.isEmpty()) {
            return PortableSchema.ofTool(parameters, hidden);
        }
        Optional<ObjectNode> known = PORTABLE.get(parameters);
        if (known == null) {
            known = Optional.of(PortableSchema.ofTool(parameters, hidden)).filter(form -> !form.equals(parameters));
            PORTABLE.put(parameters, known);
        }
        return known.orElse(parameters);
    }

    private static ObjectNode oneString(String name, String description) {
        ObjectNode schema = Json.object().put("type", "object");
        schema.putObject("properties").putObject(name).put("type", "string").put("description", description);
        schema.putArray("required").add(name);
        return schema;
    }
}
