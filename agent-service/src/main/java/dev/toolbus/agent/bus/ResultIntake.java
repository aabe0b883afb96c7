package dev.toolbus.agent.bus;

import com.fasterxml.jackson.databind.node.NullNode;
import dev.toolbus.agent.engine.Capacity;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.RunIds;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.telemetry.RunMetrics;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.ResultRecord;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Matches results to their calls. A batch is acknowledged only when every result in it is stored or ruled out. */
@Singleton
class ResultIntake {
    private enum Fate {
        APPLIED,
        DUPLICATE,
        LATE,
        UNKNOWN,
        WRONG_TOKEN,
        UNREADABLE
    }

    private final Map<Fate, Counter> counters = new EnumMap<>(Fate.class);
    private final EngineThread thread;
    private final Engine runs;
    private final Capacity capacity;
    private final Journal journal;
    private final ReplyTokens tokens;
    private final DeadLetters deadLetters;
    private final RunMetrics metrics;

    ResultIntake(
            EngineThread thread,
            Engine runs,
            Capacity capacity,
            Journal journal,
            ReplyTokens tokens,
            DeadLetters deadLetters,
            RunMetrics metrics,
            MeterRegistry registry) {
        this.thread = thread;
        this.runs = runs;
        this.capacity = capacity;
        this.journal = journal;
        this.tokens = tokens;
        this.deadLetters = deadLetters;
        this.metrics = metrics;
        for (Fate fate : Fate.values()) {
            counters.put(
                    fate,
                    registry.counter("toolbus.results", "outcome", fate.name().toLowerCase(Locale.ROOT)));
        }
    }

    /** While this replica is full, results wait in Kafka. */
    @Incoming("results")
    Uni<Void> consume(ConsumerRecords<byte[], byte[]> batch) {
        return thread.call(() -> capacity.awaitRoom().compose(room -> takeAll(batch)));
    }

    private Future<Void> takeAll(ConsumerRecords<byte[], byte[]> batch) {
        List<Future<Fate>> fates = new ArrayList<>();
        batch.forEach(record -> fates.add(Scheduler.attempt(() -> take(record))
                .recover(failure -> setAside(record, failure))
                .onSuccess(fate -> Objects.requireNonNull(counters.get(fate)).increment())));
        return Future.join(fates).mapEmpty();
    }

    private Future<Fate> take(ConsumerRecord<byte[], byte[]> record) {
        metrics.resultRead(System.currentTimeMillis() - record.timestamp());
        ResultRecord result = ResultReader.read(record.value());
        UUID runId = RunIds.parse(result.runId()).orElse(null);
        if (runId == null) {
            return Future.succeededFuture(Fate.UNKNOWN);
        }
        if (!tokens.matches(runId, result.toolCallId(), result.replyToken())) {
            return journal.read(runId, null)
                    .map(found -> found.flatMap(run -> run.state().call(result.toolCallId()))
                                    .isEmpty()
                            ? Fate.UNKNOWN
                            : Fate.WRONG_TOKEN)
                    .otherwise(Fate.WRONG_TOKEN);
        }
        return runs.deliver(runId, event(result)).map(outcome -> fate(outcome.verdict()));
    }

    private Future<Fate> setAside(ConsumerRecord<byte[], byte[]> record, Throwable failure) {
        if (Refusal.isGone(failure)) {
            return Future.succeededFuture(Fate.UNKNOWN);
        }
        String why = failure instanceof Refusal ? String.valueOf(failure.getMessage()) : "Its run cannot be read.";
        return thread.await(deadLetters.keep(record, why)).map(Fate.UNREADABLE);
    }

    private static Event event(ResultRecord result) {
        ResultRecord.Failure error = result.error();
        if (error != null) {
            return new Event.ToolFailed(result.toolCallId(), error.message(), error.retryable());
        }
        return new Event.ToolAnswered(
                result.toolCallId(), result.output() == null ? NullNode.getInstance() : result.output());
    }

    private static Fate fate(Verdict verdict) {
        return switch (verdict.kind()) {
            case APPLIED -> Fate.APPLIED;
            case REPEATED -> Fate.DUPLICATE;
            case UNKNOWN -> Fate.UNKNOWN;
            case LATE, CONTRARY, INVALID -> Fate.LATE;
        };
    }
}
