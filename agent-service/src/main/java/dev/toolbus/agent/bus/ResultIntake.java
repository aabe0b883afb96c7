package dev.toolbus.agent.bus;

import dev.toolbus.agent.engine.Capacity;
import dev.toolbus.agent.engine.RunIds;
import dev.toolbus.agent.engine.RunIndex;
import dev.toolbus.agent.engine.memory.Heap;
import dev.toolbus.agent.engine.results.ResultDelivery;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.telemetry.RunMetrics;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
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
import org.eclipse.microprofile.reactive.messaging.Message;

/**
 * Matches results to their calls. A batch is acknowledged only when every result in it is stored or ruled out, but the
 * next does not wait for that, so one team's large results hold up no other's.
 */
@Singleton
class ResultIntake {
    private static final long RECHECK_MS = 20;
    /** What a record takes on its way, apart from its bytes. */
    private static final int BYTES_PER_RECORD = 8 << 10;
    /** A large one is in memory as it came, as text, and as a payload. */
    private static final int COPIES = 3;

    private enum Fate {
        APPLIED,
        KEPT,
        DUPLICATE,
        LATE,
        UNKNOWN,
        WRONG_TOKEN,
        UNREADABLE
    }

    private final Map<Fate, Counter> counters = new EnumMap<>(Fate.class);
    private final EngineThread thread;
    private final ResultDelivery delivery;
    private final Capacity capacity;
    private final RunIndex index;
    private final ReplyTokens tokens;
    private final DeadLetters deadLetters;
    private final RunMetrics metrics;
    private final long maxBytes;
    private long bytesInHand;

    ResultIntake(
            EngineThread thread,
            ResultDelivery delivery,
            Capacity capacity,
            RunIndex index,
            ReplyTokens tokens,
            DeadLetters deadLetters,
            RunMetrics metrics,
            MeterRegistry registry,
            Heap heap) {
        this.thread = thread;
        this.delivery = delivery;
        this.capacity = capacity;
        this.index = index;
        this.tokens = tokens;
        this.deadLetters = deadLetters;
        this.metrics = metrics;
        this.maxBytes = heap.results();
        for (Fate fate : Fate.values()) {
            counters.put(
                    fate,
                    registry.counter("toolbus.results", "outcome", fate.name().toLowerCase(Locale.ROOT)));
        }
    }

    /**
     * While this replica is full, results wait in Kafka. The connector commits no offset past an unacknowledged one.
     */
    @Incoming("results")
    Uni<Void> consume(Message<ConsumerRecords<byte[], byte[]>> batch) {
        return thread.call(() -> thread.loop(() -> bytesInHand < maxBytes && capacity.hasRoom()
                        ? Future.succeededFuture(false)
                        : thread.pause(RECHECK_MS).map(true))
                .onSuccess(room -> takeAll(batch.getPayload()).onComplete(taken -> batch.ack())));
    }

    private Future<?> takeAll(ConsumerRecords<byte[], byte[]> batch) {
        List<Future<Fate>> fates = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : batch) {
            byte[] value = record.value() == null ? new byte[0] : record.value();
            long bytes = BYTES_PER_RECORD + (long) COPIES * value.length;
            bytesInHand += bytes;
            metrics.resultRead(thread.now() - record.timestamp());
            fates.add(thread.offloadIf(value.length > ResultReader.SMALL_BYTES, () -> ResultReader.read(value))
                    .compose(result -> take(record, result))
                    .recover(failure -> setAside(record, failure))
                    .andThen(done -> bytesInHand -= bytes)
                    .onSuccess(
                            fate -> Objects.requireNonNull(counters.get(fate)).increment()));
        }
        return Future.join(fates);
    }

    private Future<Fate> take(ConsumerRecord<byte[], byte[]> record, ResultReader.Result result) {
        Future<Fate> fate = match(result);
        String malformed = result.malformed();
        return malformed == null ? fate : fate.compose(matched -> deadLetter(record, malformed));
    }

    private Future<Fate> match(ResultReader.Result result) {
        UUID runId = RunIds.parse(result.runId()).orElse(null);
        if (runId == null) {
            return Future.succeededFuture(Fate.UNKNOWN);
        }
        if (!tokens.matches(runId, result.reply().callId(), result.replyToken())) {
            return index.exists(runId)
                    .map(exists -> exists ? Fate.WRONG_TOKEN : Fate.UNKNOWN)
                    .otherwise(Fate.WRONG_TOKEN);
        }
        return delivery.take(runId, result.reply())
                .map(verdict -> verdict.map(ResultIntake::fate).orElse(Fate.KEPT));
    }

    private Future<Fate> setAside(ConsumerRecord<byte[], byte[]> record, Throwable failure) {
        if (Refusal.isGone(failure)) {
            return Future.succeededFuture(Fate.UNKNOWN);
        }
        return deadLetter(
                record,
                failure instanceof Refusal
                        ? String.valueOf(failure.getMessage())
                        : "It could not be stored (%s)."
                                .formatted(failure.getClass().getSimpleName()));
    }

    private Future<Fate> deadLetter(ConsumerRecord<byte[], byte[]> record, String why) {
        return thread.await(deadLetters.keep(record, why)).map(Fate.UNREADABLE);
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
