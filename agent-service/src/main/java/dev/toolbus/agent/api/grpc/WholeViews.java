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
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Views of runs with their stored outputs read in, since a gRPC message cannot be sent in parts. */
@Singleton
class WholeViews {
    private static final long MAX_BYTES = 16 << 20;
    private static final Duration RECHECK = Duration.ofMillis(50);
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final ClientMemory memory;
    private final EngineThread thread;

    WholeViews(ClientMemory memory, EngineThread thread) {
        this.memory = memory;
        this.thread = thread;
    }

    /** The client gets no next event while it has not taken the last, and is dropped if it stops reading. */
    <V, M> Multi<M> paced(Multi<V> views, BooleanSupplier ready, Function<JsonNode, M> message) {
        return views.onItem().transformToUniAndConcatenate(view -> taken(ready).chain(() -> whole(view, message)));
    }

    private static Uni<Void> taken(BooleanSupplier ready) {
        if (ready.getAsBoolean()) {
            return Uni.createFrom().voidItem();
        }
        return Contexts.resumingHere(Multi.createFrom()
                .ticks()
                .every(RECHECK)
                .onOverflow()
                .drop()
                .filter(tick -> ready.getAsBoolean())
                .toUni()
                .ifNoItem()
                .after(PATIENCE)
                .failWith(() -> Refusal.unavailable("The client has stopped reading. Resume with last_event_id."))
                .replaceWithVoid());
    }

    <M> Uni<M> whole(Object view, Function<JsonNode, M> message) {
        Buffer small = JsonParts.ifSmall("", view, "").map(JsonParts::pollWhole).orElse(null);
        if (small != null) {
            return Uni.createFrom().item(() -> convert(small, message));
        }
        return thread.call(() -> thread.offload(() -> JsonParts.of("", view, "")))
                .chain(parts -> {
                    if (parts.leastBytes() > MAX_BYTES) {
                        throw Refusal.of(
                                Refusal.Kind.TOO_LARGE,
                                "The reply would be %d bytes, and a gRPC message may have %d. The request was carried out; read the run at GET /v1/runs/{id}."
                                        .formatted(parts.leastBytes(), MAX_BYTES));
                    }
                    return Multi.createBy()
                            .repeating()
                            .uni(() -> parts.read(memory))
                            .whilst(piece -> !parts.isDone())
                            .collect()
                            .in(() -> Buffer.buffer(), Buffer::appendBuffer)
                            .chain(all -> thread.call(() -> thread.offload(() -> convert(all, message))));
                });
    }

    private static <M> M convert(Buffer json, Function<JsonNode, M> message) {
        return message.apply(Json.restore(json.toString(), JsonNode.class));
    }
}
