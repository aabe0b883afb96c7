package dev.toolbus.e2e.harness;

import static dev.toolbus.e2e.harness.Json.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * A model endpoint of one test's own, registered under a unique name. It answers each request with the next turn of its
 * script. Closing it fails the test if a request came that had no turn, or an assertion failed inside a turn.
 */
public final class ScriptedModel implements AutoCloseable {
    /** May block, and may assert on the request. */
    public interface Turn {
        Answer answer(JsonNode request) throws Exception;
    }

    private final String name = Names.unique("model");
    private final Queue<Turn> script = new ConcurrentLinkedQueue<>();
    private final Queue<JsonNode> requests = new ConcurrentLinkedQueue<>();
    private final Queue<Throwable> faults = new ConcurrentLinkedQueue<>();
    private final Loopback server = new Loopback(this::handle);
    private final Api admin;
    private volatile Turn afterScript = request -> {
        throw new AssertionError("the script has no turn for " + request.path("messages"));
    };

    public ScriptedModel(Api admin) {
        this(admin, json("{}"));
    }

    /** The settings are further fields of the model, such as {@code max_retries}. */
    public ScriptedModel(Api admin, JsonNode settings) {
        this.admin = admin;
        ObjectNode model = settings.deepCopy();
        admin.put("/v1/models/" + name, model.put("base_url", url()).put("model", "scripted"));
    }

    /** The content of the tool results at the end of a request: those of the last step, in call order. */
    public static List<String> lastResults(JsonNode request) {
        List<String> results = new ArrayList<>();
        for (JsonNode message : request.path("messages")) {
            if (message.path("role").asText().equals("tool")) {
                results.add(message.path("content").asText());
            } else {
                results.clear();
            }
        }
        return results;
    }

    public ScriptedModel then(Answer answer) {
        return thenFrom(request -> answer);
    }

    public ScriptedModel thenFrom(Turn turn) {
        script.add(turn);
        return this;
    }

    /** Answers every request for which the script has no turn. */
    public ScriptedModel always(Turn turn) {
        afterScript = turn;
        return this;
    }

    /** Creates an agent on this model, and gives its unique name. */
    public String agent(JsonNode definition) {
        return agent(admin, definition);
    }

    public String agent(Api owner, JsonNode definition) {
        String agent = Names.unique("agent");
        owner.put("/v1/agents/" + agent, definition.<ObjectNode>deepCopy().put("model", name));
        return agent;
    }

    public String name() {
        return name;
    }

    public String url() {
        return server.url() + "/v1";
    }

    public List<JsonNode> requests() {
        return List.copyOf(requests);
    }

    public void awaitRequests(int count) {
        Eventually.eventually().until(() -> requests.size() >= count);
    }

    @Override
    public void close() {
        Throwable first = faults.peek();
        server.close();
        if (first != null) {
            throw new AssertionError("the model's script failed", first);
        }
    }

    private void handle(HttpExchange exchange) throws IOException {
        JsonNode request = Json.MAPPER.readTree(exchange.getRequestBody());
        requests.add(request);
        try (exchange) {
            answerTo(request).send(exchange, request.path("stream").asBoolean());
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private Answer answerTo(JsonNode request) {
        Turn next = script.poll();
        try {
            return (next == null ? afterScript : next).answer(request);
        } catch (Exception | AssertionError fault) {
            faults.add(fault);
            return Answer.raw(
                    400,
                    "application/json",
                    json("{error: {message: %s}}", fault.toString()).toString());
        }
    }
}
