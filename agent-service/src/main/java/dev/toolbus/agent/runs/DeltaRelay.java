package dev.toolbus.agent.runs;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.engine.cluster.Lease;
import dev.toolbus.agent.engine.live.Delta;
import dev.toolbus.agent.engine.live.LiveStep;
import dev.toolbus.agent.store.Notifications;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * Carries deltas from the replica that asks the model to replicas whose clients stream that run. It is best effort:
 * what a client misses reaches it with the stored message.
 */
@Singleton
public class DeltaRelay {
    private static final long INTEREST_RENEWAL_MS = 10_000;

    private static final String INTEREST = "toolbus_run_interest";
    private static final String DELTAS = "toolbus_run_deltas";
    private static final long GATHER_MS = 25;
    private static final int IDS_IN_A_MESSAGE = 150;
    private static final int ROOM_FOR_DELTAS = Notifications.MAX_BYTES - 200;

    record Interest(int lease, List<UUID> runs) {}

    record Deltas(UUID run, int ask, int anchor, int index, List<Delta> deltas) {}

    /** How much of a run's latest request has been sent. */
    private static final class Progress {
        int ask;
        int sent;
        boolean sending;
    }

    private final Cache<UUID, Progress> wantedElsewhere = Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofMillis(3 * INTEREST_RENEWAL_MS))
            .executor(Runnable::run)
            .build();
    private final Engine runs;
    private final EngineThread thread;
    private final Lease lease;
    private final Notifications notifications;

    DeltaRelay(Engine runs, EngineThread thread, Lease lease, Notifications notifications) {
        this.runs = runs;
        this.thread = thread;
        this.lease = lease;
        this.notifications = notifications;
    }

    public void start() {
        runs.onDelta(this::offer);
        thread.repeat(INTEREST_RENEWAL_MS, this::renewInterest);
        notifications.listen(INTEREST, text -> thread.later(() -> note(Json.restore(text, Interest.class))), () -> {});
        notifications.listen(DELTAS, text -> thread.later(() -> take(Json.restore(text, Deltas.class))), () -> {});
    }

    /** Tells the other replicas that clients here stream these runs. */
    public void want(List<UUID> ids) {
        for (int from = 0; from < ids.size() && lease.hasPeers(); from += IDS_IN_A_MESSAGE) {
            List<UUID> part = ids.subList(from, Math.min(ids.size(), from + IDS_IN_A_MESSAGE));
            thread.await(notifications.send(INTEREST, Json.storable(new Interest(lease.id(), part))));
        }
    }

    private Future<?> renewInterest() {
        want(runs.all().stream()
                .filter(run -> run.subscribers().wantsDeltas())
                .map(RunActor::id)
                .toList());
        return Future.succeededFuture();
    }

    /** The run has new deltas. */
    private void offer(RunActor run) {
        Progress progress = wantedElsewhere.getIfPresent(run.id());
        if (progress != null && !progress.sending) {
            progress.sending = true;
            thread.loop(() -> sendNext(run, progress)).onComplete(done -> progress.sending = false);
        }
    }

    /** False when nothing was left to send. */
    private Future<Boolean> sendNext(RunActor run, Progress progress) {
        LiveStep live = run.subscribers().live();
        if (live == null) {
            return Future.succeededFuture(false);
        }
        int from = progress.ask == live.ask() ? progress.sent : 0;
        List<Delta> fitting = fitting(live.deltas().subList(from, live.deltas().size()));
        if (fitting.isEmpty()) {
            return Future.succeededFuture(false);
        }
        progress.ask = live.ask();
        progress.sent = from + fitting.size();
        Deltas message = new Deltas(run.id(), live.ask(), live.anchor(), from, fitting);
        return thread.await(notifications.send(DELTAS, Json.storable(message)))
                .compose(sent -> thread.pause(GATHER_MS))
                .map(true);
    }

    private static List<Delta> fitting(List<Delta> unsent) {
        List<Delta> fitting = new ArrayList<>();
        int bytes = 0;
        for (Delta delta : unsent) {
            bytes += Json.bytes(delta).length + 1;
            if (bytes > ROOM_FOR_DELTAS) {
                break;
            }
            fitting.add(delta);
        }
        return fitting;
    }

    /** Starts again from the first delta, since the interest may be a new client's. */
    private void note(Interest interest) {
        if (interest.lease() != lease.id()) {
            for (UUID id : interest.runs()) {
                Progress progress = wantedElsewhere.get(id, wanted -> new Progress());
                progress.sent = 0;
                wantedElsewhere.put(id, progress);
                runs.find(id).filter(RunActor::isAsking).ifPresent(this::offer);
            }
        }
    }

    private void take(Deltas message) {
        runs.find(message.run())
                .ifPresent(run ->
                        run.subscribers().hear(message.ask(), message.anchor(), message.index(), message.deltas()));
    }
}
