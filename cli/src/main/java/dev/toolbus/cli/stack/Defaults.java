package dev.toolbus.cli.stack;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.client.Api;
import dev.toolbus.cli.manifest.Manifest;
import dev.toolbus.cli.standin.StandInServer;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.support.Resources;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Puts the default model, the bundled agents and the tools' tokens into the platform. What a user has edited stays. */
final class Defaults {
    private static final String MODEL = "/v1/models/default";
    private static final String TOKENS = "/v1/teams/platform/tokens";

    private final Api api;
    private final Memory memory;

    Defaults(Api api, Memory memory) {
        this.api = api;
        this.memory = memory;
    }

    /** A new token for each start, which replaces the last: the database may not be the one that knew that. */
    String workerToken(Service tool) {
        JsonNode previous = memory.recall("worker_tokens", tool.serviceName());
        if (!previous.isMissingNode()) {
            api.deleteIfThere(TOKENS + Api.path("/{}", previous.asText()));
        }
        JsonNode created = api.post(TOKENS, Json.object().put("role", "worker").put("description", tool.processName()));
        memory.keep("worker_tokens", tool.serviceName(), created.path("id"));
        return created.path("token").asText();
    }

    /** A user's further settings for the same model, such as its prices, are kept unless a flag names them. */
    void useModel(StackPlan.Model model) {
        ObjectNode definition = definition(model);
        if (!System.getenv().getOrDefault(StackPlan.MODEL_KEY_VARIABLE, "").isEmpty()) {
            definition.put("api_key_env", StackPlan.MODEL_KEY_VARIABLE);
        }
        Optional<JsonNode> tuned = editedByUser(MODEL)
                .filter(current -> Stream.of("base_url", "model", "api_key_env")
                        .filter(definition::has)
                        .allMatch(field -> definition.get(field).equals(current.get(field))));
        if (tuned.isPresent()) {
            api.put(
                    MODEL,
                    tuned.get()
                            .<ObjectNode>deepCopy()
                            .<ObjectNode>without("name")
                            .setAll(definition));
        } else {
            put(MODEL, definition);
        }
    }

    void useStandInUnlessEdited(String url) {
        if (editedByUser(MODEL).filter(model -> !isStandIn(model)).isEmpty()) {
            put(MODEL, definition(new StackPlan.Model(url, StandInServer.MODEL, null, null)));
        }
    }

    void createAgents(List<Service> running) throws IOException {
        createAgent("assistant", running);
        if (running.contains(Service.CATALOG)) {
            createAgent("shopper", running);
        } else if (editedByUser(agentPath("shopper")).isEmpty()) {
            api.deleteIfThere(agentPath("shopper"));
        }
    }

    private void createAgent(String name, List<Service> running) throws IOException {
        if (editedByUser(agentPath(name)).isPresent()) {
            return;
        }
        String file = "agents/" + name + ".yaml";
        ObjectNode agent =
                new Manifest().add(file, Resources.text(file)).inOrder().get(0).body();
        List<String> services = running.stream().map(Service::serviceName).toList();
        agent.withArrayProperty("tools").removeIf(entry -> !services.contains(serviceOf(entry)));
        put(agentPath(name), agent);
    }

    private Optional<JsonNode> editedByUser(String path) {
        return api.find(path).filter(current -> !asWritten(current).equals(memory.recall("created", path)));
    }

    private void put(String path, JsonNode definition) {
        api.put(path, definition);
        memory.keep("created", path, asWritten(api.get(path)));
    }

    /** An agent's problems come and go with its tools, and are no edit. */
    private static JsonNode asWritten(JsonNode stored) {
        return stored.<ObjectNode>deepCopy().without("problems");
    }

    private static boolean isStandIn(JsonNode model) {
        return model.path("model").asText().equals(StandInServer.MODEL);
    }

    private static ObjectNode definition(StackPlan.Model model) {
        ObjectNode definition = Json.object().put("base_url", model.url()).put("model", model.name());
        if (model.protocol() != null) {
            definition.put("protocol", model.protocol());
        }
        if (model.toolFormat() != null) {
            definition.put("tool_format", model.toolFormat());
        }
        return definition;
    }

    private static String agentPath(String name) {
        return "/v1/agents/" + name;
    }

    private static String serviceOf(JsonNode toolEntry) {
        return (toolEntry.isTextual() ? toolEntry : toolEntry.path("tool"))
                .asText()
                .replaceFirst("/.*", "");
    }
}
