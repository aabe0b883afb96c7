package dev.toolbus.e2e.upgrade;

import static dev.toolbus.e2e.harness.Answer.calls;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Answer.toolCall;
import static dev.toolbus.e2e.harness.Json.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Claims;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;

/** The agent, the model and the tools that carry errands out. */
final class Office implements AutoCloseable {
    private final Queue<String> payments = new ConcurrentLinkedQueue<>();
    private final Cluster cluster;
    private final ScriptedModel model;
    private final RawWorker tools;
    private final String agent;
    private volatile CountDownLatch gate = new CountDownLatch(0);

    Office(Cluster cluster, Api admin) {
        this.cluster = cluster;
        this.model = new ScriptedModel(admin).always(this::reply);
        this.tools = new RawWorker(cluster.stack(), admin)
                .scatterResults()
                .tool(definition("read", "read_only", false), this::read)
                .tool(definition("pay", "unsafe", false), this::pay)
                .tool(definition("sign", "unsafe", true), this::pay)
                .start();
        String clerk = model.agent(json("{tools: [%s]}", tools.service()));
        this.agent = model.agent(
                json("{tools: [%s, {agent: %s, name: 'delegate', description: 'Helps.'}]}", tools.service(), clerk));
    }

    String agent() {
        return agent;
    }

    /** The id of the call that pays. */
    static String paymentOf(Errand errand) {
        return "pay-" + errand.input();
    }

    /** The input of each run that has paid, as often as it did. */
    List<String> payments() {
        return List.copyOf(payments);
    }

    /** The last request that the model was sent. */
    JsonNode lastPrompt() {
        List<JsonNode> requests = model.requests();
        return requests.get(requests.size() - 1);
    }

    /** From now until the latch opens, small errands stop at the model, and every document stays unread. */
    void holdUntil(CountDownLatch open) {
        gate = open;
    }

    @Override
    public void close() {
        tools.close();
        model.close();
    }

    /** No call times out, so each run has one right ending. */
    private static JsonNode definition(String name, String effect, boolean approval) {
        return json(
                "{name: %s, effect: %s, approval: %s, timeout_ms: 600000, parameters: {type: 'object'}}",
                name, effect, approval);
    }

    private Answer reply(JsonNode request) throws InterruptedException {
        List<String> results = ScriptedModel.lastResults(request);
        if (!results.isEmpty()) {
            return text(Errand.summary(results));
        }
        JsonNode messages = request.path("messages");
        Errand errand =
                Errand.of(messages.get(messages.size() - 1).path("content").asText());
        if (errand.kind() == Errand.Kind.SMALL) {
            gate.await();
        }
        List<JsonNode> calls = new ArrayList<>();
        for (Errand child : errand.children()) {
            calls.add(toolCall("child-" + calls.size(), "delegate", json("{input: %s}", child.input())));
        }
        if (calls.isEmpty()) {
            JsonNode arguments = json("{input: %s}", errand.input());
            calls.add(toolCall("read-" + errand.input(), "read", arguments));
            calls.add(toolCall(paymentOf(errand), errand.needsApproval() ? "sign" : "pay", arguments));
        }
        return calls(calls.toArray(JsonNode[]::new));
    }

    private String read(JsonNode call) throws InterruptedException {
        gate.await();
        return errandOf(call).document();
    }

    /** As an SDK does, it claims each delivery anew, and does not answer one that is refused. */
    private String pay(JsonNode call) {
        Errand errand = errandOf(call);
        String claimId = UUID.randomUUID().toString();
        JsonNode verdict =
                cluster.send(errand.input().hashCode(), "POST", "/v1/claims", Claims.request(call, claimId), claimId);
        if (!verdict.path("granted").asBoolean()) {
            throw new RawWorker.NoAnswer();
        }
        payments.add(errand.input());
        return errand.receipt();
    }

    private static Errand errandOf(JsonNode call) {
        return Errand.of(call.at("/arguments/input").asText());
    }
}
