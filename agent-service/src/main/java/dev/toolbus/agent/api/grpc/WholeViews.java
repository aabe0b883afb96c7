package dev.toolbus.agent.api.grpc;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.runs.ClientMemory;
import dev.toolbus.agent.runs.JsonParts;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** Views of runs with their stored outputs read in, since a gRPC message cannot be sent in parts. */
@Singleton
class WholeViews {
    private static final long MAX_BYTES = 16 << 20;
    /** The pieces, the whole, and the message. */
    private static final int COPIES = 3;

    private static final Duration RECHECK = Duration.ofMillis(50);
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final ClientMemory memory;
    private final EngineThread thread;

    WholeViews(ClientMemory memory, EngineThread thread) {
        this.memory = memory;
        this.thread = thread;
    }

    <M> Uni<M> one(String team, Object view, Function<JsonNode, M> message) {
        AtomicLong counted = new AtomicLong();
        return whole(team, view, message, counted).eventually(() -> release(team, counted));
    }

    /** Each message counts against its team until the client has taken it, and only then is the next one made. */
    <M> Multi<M> paced(String team, Multi<?> views, BooleanSupplier taken, Function<JsonNode, M> message) {
        return views.onItem().transformToMultiAndConcatenate(view -> {
            AtomicLong counted = new AtomicLong();
            return whole(team, view, message, counted)
                    .toMulti()
                    .onCompletion()
                    .call(() -> until(
                            taken,
                            () -> Refusal.unavailable("The client has stopped reading. Resume with last_event_id.")))
                    .onTermination()
                    .invoke(() -> release(team, counted));
        });
    }

    private <M> Uni<M> whole(String team, Object view, Function<JsonNode, M> message, AtomicLong counted) {
        Buffer small = JsonParts.ifSmall("", view, "").map(JsonParts::pollWhole).orElse(null);
        if (small != null) {
            return Uni.createFrom().item(() -> convert(small, message));
        }
        return offload(() -> JsonParts.of("", view, "").leastBytes())
                .chain(bytes -> reserve(team, bytes, counted))
                .chain(() -> offload(() -> JsonParts.of("", view, "")))
                .chain(parts -> Multi.createBy()
                        .repeating()
                        .uni(() -> parts.read(memory))
                        .whilst(piece -> !parts.isDone())
                        .collect()
                        .in(() -> Buffer.buffer(), Buffer::appendBuffer))
                .chain(all -> offload(() -> convert(all, message)));
    }

    private Uni<Void> reserve(String team, long bytes, AtomicLong counted) {
        if (bytes > MAX_BYTES) {
            throw Refusal.of(
                    Refusal.Kind.TOO_LARGE,
                    "The reply would be %d bytes, and a gRPC message may have %d. The request was carried out; read the run at GET /v1/runs/{id}."
                            .formatted(bytes, MAX_BYTES));
        }
        return until(() -> memory.hasRoom(team), () -> ClientMemory.noRoom(team))
                .invoke(() -> memory.add(team, counted.addAndGet(COPIES * bytes)));
    }

    private void release(String team, AtomicLong counted) {
        memory.add(team, -counted.getAndSet(0));
    }

    private static Uni<Void> until(BooleanSupplier condition, Supplier<Refusal> never) {
        if (condition.getAsBoolean()) {
            return Uni.createFrom().voidItem();
        }
        return Multi.createBy()
                .repeating()
                .uni(() -> Contexts.resumingHere(
                        Uni.createFrom().item(true).onItem().delayIt().by(RECHECK)))
                .atMost(PATIENCE.dividedBy(RECHECK))
                .filter(waited -> condition.getAsBoolean())
                .toUni()
                .onItem()
                .ifNull()
                .failWith(never)
                .replaceWithVoid();
    }

    private <T> Uni<T> offload(Supplier<T> work) {
        return thread.call(() -> thread.offload(work));
    }

    private static <M> M convert(Buffer json, Function<JsonNode, M> message) {
        return message.apply(Json.restore(json.toString(), JsonNode.class));
    }
}
