package dev.toolbus.agent.engine.memory;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;

/** The memory of model requests. A team's requests wait in order for room, and one of them can always go. */
@Singleton
public class PromptMemory {
    private record Waiting(long bytes, Promise<Reservation> granted) {}

    private final ByteBudget budget;
    private final Map<String, Queue<Waiting>> waiting = new LinkedHashMap<>();
    private boolean granting;

    public PromptMemory(Heap heap) {
        this.budget = new ByteBudget(heap.prompts());
    }

    public Future<Reservation> reserve(String team, long bytes) {
        if (!waiting.containsKey(team) && budget.hasRoomOrIsAlone(team, bytes)) {
            return Future.succeededFuture(new Reservation(team, bytes));
        }
        Waiting next = new Waiting(bytes, Promise.promise());
        waiting.computeIfAbsent(team, name -> new ArrayDeque<>()).add(next);
        return next.granted().future();
    }

    public long total() {
        return budget.total();
    }

    /** A request that is no longer wanted gives its bytes back at once, which must not nest. */
    private void grantWaiting() {
        if (granting || waiting.isEmpty()) {
            return;
        }
        granting = true;
        boolean granted = true;
        while (granted) {
            granted = false;
            for (String team : List.copyOf(waiting.keySet())) {
                granted |= grantNext(team);
            }
        }
        granting = false;
    }

    private boolean grantNext(String team) {
        Queue<Waiting> queue = Objects.requireNonNull(waiting.get(team));
        if (!budget.hasRoomOrIsAlone(team, queue.element().bytes())) {
            return false;
        }
        Waiting next = queue.remove();
        if (queue.isEmpty()) {
            waiting.remove(team);
        }
        next.granted().complete(new Reservation(team, next.bytes()));
        return true;
    }

    public final class Reservation {
        private final String team;
        private long bytes;
        private boolean released;

        private Reservation(String team, long bytes) {
            this.team = team;
            resize(bytes);
        }

        public void grow(long more) {
            resize(bytes + more);
        }

        public void resize(long taken) {
            long change = released ? 0 : taken - bytes;
            budget.add(team, change);
            bytes += change;
            if (change < 0) {
                grantWaiting();
            }
        }

        public void release() {
            resize(0);
            released = true;
        }
    }
}
