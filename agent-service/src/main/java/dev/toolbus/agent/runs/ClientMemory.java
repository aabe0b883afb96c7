package dev.toolbus.agent.runs;

import dev.toolbus.agent.engine.memory.ByteBudget;
import dev.toolbus.agent.engine.memory.Heap;
import dev.toolbus.agent.loop.journal.Payload;
import dev.toolbus.agent.store.journal.PgPayloads;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The memory of large requests while they arrive, and of replies that clients have not taken yet. Any thread may use
 * it.
 */
@ApplicationScoped
public class ClientMemory implements JsonParts.Slices {
    private final EngineThread thread;
    private final PgPayloads payloads;
    private final ByteBudget budget;

    ClientMemory(EngineThread thread, PgPayloads payloads, Heap heap) {
        this.thread = thread;
        this.payloads = payloads;
        this.budget = new ByteBudget(heap.clients());
    }

    public boolean hasRoom(String team) {
        return budget.hasRoom(team, 0);
    }

    /** A negative number gives bytes back. */
    public void add(String team, long bytes) {
        budget.add(team, bytes);
    }

    void report(@Observes StartupEvent startup, MeterRegistry metrics) {
        Gauge.builder("toolbus.memory.bytes", budget::total)
                .tag("use", "clients")
                .register(metrics);
    }

    /**
     * Writes a view that is not small, away from the event loops, and adds its bytes to the team's. Empty if the team
     * has no room, unless it is {@code owed}: the reply to a change must not be refused after the change.
     */
    public Uni<Optional<JsonParts>> write(String team, boolean owed, Supplier<JsonParts> view) {
        return thread.call(() -> thread.offload(() -> {
            if (!owed && !hasRoom(team)) {
                return Optional.empty();
            }
            JsonParts parts = view.get();
            add(team, parts.bytesInMemory());
            return Optional.of(parts);
        }));
    }

    @Override
    public Uni<Buffer> read(Payload payload, int offset) {
        return thread.call(() -> payloads.slice(payload, offset));
    }

    public static Refusal noRoom(String team) {
        return Refusal.overLimit(
                "Large requests and unread replies of team '%s' take all the memory that this replica can give them. Read or close those replies, and try again."
                        .formatted(team),
                Duration.ofSeconds(1));
    }
}
