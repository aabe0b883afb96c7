package dev.toolbus.e2e.faults;

import static dev.toolbus.e2e.harness.Answer.calls;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Answer.toolCall;
import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The load. Each customer has one run, which places one order and writes one line in the ledger, both under the
 * customer's name. One in five continues an earlier conversation, and one in twenty cancels.
 */
final class Customers implements AutoCloseable {
    private final Map<String, JsonNode> accepted = new ConcurrentHashMap<>();
    private final ExecutorService threads = Executors.newFixedThreadPool(8);
    private final List<Api> replicas;
    private final ScriptedModel model;
    private final String agent;
    private final long seed;

    Customers(Stack stack, long seed) {
        this.seed = seed;
        this.replicas = List.of(stack.api(0), stack.api(1));
        this.model = new ScriptedModel(stack.api()).always(Customers::reply);
        this.agent = model.agent(json("{tools: ['orders/place_order', %s]}", Tools.LEDGER + "/append_line"));
        replicas.get(1).awaitAgent(agent);
    }

    /** Completes once the run is accepted. Like a real client, it retries with one idempotency key until then. */
    CompletableFuture<Void> arrive(int number) {
        return CompletableFuture.runAsync(
                () -> {
                    SplittableRandom dice = new SplittableRandom(seed * 1_000_003 + number);
                    String name = "customer-" + number;
                    JsonNode earlier = dice.nextInt(5) == 0 ? accepted.get("customer-" + (number - 10)) : null;
                    JsonNode request = json(
                            "{agent: %s, input: %s, background: true, conversation_id: %s}",
                            agent, name, earlier == null ? null : earlier.get("conversation_id"));
                    JsonNode run = insist(number, name, "/v1/runs", request);
                    accepted.put(name, run);
                    if (dice.nextInt(20) == 0) {
                        insist(number + 1, name, "/v1/runs/" + run.path("id").asText() + "/cancel", null);
                    }
                },
                threads);
    }

    /** Each customer's run, as it was when it was accepted. */
    Map<String, JsonNode> accepted() {
        return Map.copyOf(accepted);
    }

    @Override
    public void close() {
        threads.shutdownNow();
        model.close();
    }

    private JsonNode insist(int firstReplica, String key, String path, JsonNode body) {
        AtomicInteger next = new AtomicInteger(firstReplica);
        Api.Reply reply = eventually()
                .ignoreException(UncheckedIOException.class)
                .until(
                        () -> replicas.get(next.getAndIncrement() % replicas.size())
                                .with("Idempotency-Key", key)
                                .send("POST", path, body),
                        answer -> answer.status() != 503);
        if (reply.status() >= 300) {
            throw new AssertionError(path + ": " + reply.text());
        }
        return reply.json();
    }

    /** Both calls have the same id, every time, as some providers' do. */
    private static Answer reply(JsonNode request) {
        JsonNode last = request.path("messages").get(request.path("messages").size() - 1);
        if (last.path("role").asText().equals("tool")) {
            return text("Done.");
        }
        // A run cancelled before its first step leaves a user message, which is merged with the next.
        String name = last.path("content").asText().replaceAll("(?s).*\\s", "");
        return calls(
                toolCall("call_0", "place_order", json("{user: %s, products: ['Margherita']}", name)),
                toolCall("call_0", "append_line", json("{label: %s}", name)));
    }
}
