package dev.toolbus.agent.runs;

import dev.toolbus.agent.bus.ResultPartitions;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.RunIds;
import dev.toolbus.agent.engine.live.Subscriber;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.store.journal.PgRunIndex;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Stores a new run, or finds the one that its idempotency key already names. The database settles every race. */
@Singleton
class Starter {
    private static final int MAX_ATTEMPTS = 200;

    private final Availability availability;
    private final Admission admission;

    private final PgRunIndex index;
    private final Journal journal;
    private final RunLookup lookup;
    private final Engine runs;
    private final ResultPartitions results;

    Starter(
            Availability availability,
            Admission admission,
            PgRunIndex index,
            Journal journal,
            RunLookup lookup,
            Engine runs,
            ResultPartitions results) {
        this.availability = availability;
        this.admission = admission;

        this.index = index;
        this.journal = journal;
        this.lookup = lookup;
        this.runs = runs;
        this.results = results;
    }

    Future<RunState> start(NewRun run, @Nullable Subscriber subscriber) {
        availability.requireReady();
        return start(run, subscriber, 1);
    }

    private Future<RunState> start(NewRun run, @Nullable Subscriber subscriber, int attempt) {
        if (attempt > MAX_ATTEMPTS) {
            throw Refusal.overLimit(
                    "Too many runs are joining conversation %s at once. Try again.".formatted(run.conversationId()),
                    Duration.ofSeconds(1));
        }
        String key = run.origin().idempotencyKey();
        Future<Optional<UUID>> earlier =
                key == null ? Future.succeededFuture(Optional.empty()) : index.byIdempotencyKey(run.team(), key);
        return earlier.compose(id -> id.isPresent() ? repeat(run, id.get(), subscriber) : create(run, subscriber))
                .compose(started ->
                        started.map(Future::succeededFuture).orElseGet(() -> start(run, subscriber, attempt + 1)));
    }

    private Future<Optional<RunState>> create(NewRun run, @Nullable Subscriber subscriber) {
        UUID id = results.localRunId(RunIds::next);
        UUID conversation = run.conversationId() == null ? RunIds.next() : run.conversationId();
        return admission.admit(
                run,
                id,
                () -> journal.store(run.plan())
                        .compose(planId -> turn(run).map(turn -> run.start(id, conversation, turn, planId)))
                        .compose(start ->
                                runs.create(run.plan(), start, run.origin().idempotencyKey(), subscriber)));
    }

    private Future<Integer> turn(NewRun run) {
        UUID conversation = run.conversationId();
        if (conversation == null) {
            return Future.succeededFuture(1);
        }
        return index.lastTurn(conversation).map(found -> {
            PgRunIndex.LastTurn last = found.filter(
                            turn -> run.origin().caller().sees(turn.team()))
                    .orElseThrow(() -> Conversations.unknown(conversation.toString()));
            if (!last.team().equals(run.team())) {
                throw Refusal.conflict("Conversation %s belongs to team '%s'. Continue it with a token of that team."
                        .formatted(conversation, last.team()));
            }
            return last.turn() + 1;
        });
    }

    private Future<Optional<RunState>> repeat(NewRun run, UUID id, @Nullable Subscriber subscriber) {
        return lookup.read(id)
                .map(found -> found.map(earlier -> {
                    if (!run.repeats(earlier.plan(), earlier.start())) {
                        throw Refusal.conflict(
                                "The Idempotency-Key %s started run %s, with another request. Use a new key for a new request."
                                        .formatted(
                                                Refusal.quote(String.valueOf(
                                                        run.origin().idempotencyKey())),
                                                id));
                    }
                    if (subscriber != null) {
                        runs.subscribe(id, subscriber);
                    }
                    return earlier;
                }));
    }
}
