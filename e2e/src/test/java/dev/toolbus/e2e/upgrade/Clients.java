package dev.toolbus.e2e.upgrade;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.upgrade.Errand.Kind;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The load, in waves. A client queues its next turn, approves and cancels on another replica than it began on. */
final class Clients implements AutoCloseable {
    /** An odd number of kinds, so that each meets both of two replicas. */
    private static final List<Kind> KINDS =
            List.of(Kind.SMALL, Kind.LARGE, Kind.FAN_OUT, Kind.APPROVED, Kind.CANCELLED);

    private static final int WAVE = 4 * KINDS.size();

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Queue<Errand> accepted = new ConcurrentLinkedQueue<>();
    private final AtomicInteger numbers = new AtomicInteger();
    private final Cluster cluster;
    private final String agent;

    Clients(Cluster cluster, String agent) {
        this.cluster = cluster;
        this.agent = agent;
    }

    /** Completes when every run of the wave has ended. */
    CompletableFuture<Void> wave() {
        return wave(KINDS, number -> number);
    }

    /** Large results alone, for runs that all begin on one replica: its place in the order of admission. */
    CompletableFuture<Void> waveAt(int replica) {
        return wave(List.of(Kind.LARGE), number -> replica);
    }

    /** Gives the Run as it was accepted. {@code after} is the turn before it, or null. */
    JsonNode begin(Errand errand, int replica, JsonNode after) {
        JsonNode request = json(
                "{agent: %s, input: %s, background: true, conversation_id: %s}",
                agent, errand.input(), after == null ? null : after.get("conversation_id"));
        JsonNode run = cluster.send(replica, "POST", "/v1/runs", request, errand.input());
        accepted.add(errand);
        accepted.addAll(errand.children());
        return run;
    }

    void approve(Errand errand, JsonNode run, int replica) {
        post(run, "/approvals/" + Office.paymentOf(errand), json("{decision: 'approve'}"), replica);
    }

    void cancel(JsonNode run, int replica) {
        post(run, "/cancel", null, replica);
    }

    void await(JsonNode run, String statuses, int replica) {
        eventually()
                .until(
                        () -> cluster.send(replica, "GET", path(run), null, "none"),
                        now -> now.path("status").asText().matches(statuses));
    }

    /** With the children that they should have. */
    List<Errand> accepted() {
        return List.copyOf(accepted);
    }

    static String path(JsonNode run) {
        return "/v1/runs/" + run.path("id").asText();
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    private CompletableFuture<Void> wave(List<Kind> kinds, IntUnaryOperator replica) {
        int first = numbers.getAndAdd(WAVE);
        return CompletableFuture.allOf(IntStream.range(first, first + WAVE)
                .mapToObj(number -> CompletableFuture.runAsync(
                        () -> visit(
                                new Errand(kinds.get(number % kinds.size()), Integer.toString(number)),
                                replica.applyAsInt(number)),
                        threads))
                .toArray(CompletableFuture[]::new));
    }

    private void visit(Errand errand, int replica) {
        JsonNode run = begin(errand, replica, null);
        JsonNode last = run;
        if (errand.needsApproval()) {
            await(run, "awaiting_approval", replica + 1);
            if (errand.kind() == Kind.CANCELLED) {
                cancel(run, replica + 1);
            } else {
                last = begin(new Errand(Kind.QUEUED, errand.label()), replica + 1, run);
                approve(errand, run, replica + 1);
            }
        }
        await(last, "completed|cancelled|failed", replica);
    }

    private void post(JsonNode run, String action, JsonNode body, int replica) {
        cluster.send(replica, "POST", path(run) + action, body, path(run) + action);
    }
}
