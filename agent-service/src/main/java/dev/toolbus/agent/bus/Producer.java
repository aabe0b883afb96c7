package dev.toolbus.agent.bus;

import dev.toolbus.agent.validation.Refusal;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaProducer;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.eclipse.microprofile.reactive.messaging.Outgoing;

/**
 * Sends through the producer of the {@code calls} channel, and not through an emitter, for two reasons. An emitter
 * hands records to the sending thread one by one, whereas those of one turn of the event loop go together here, and so
 * share a request to the broker without waiting for a timer. And picking a partition needs the topic's metadata, which
 * only that thread may wait for.
 */
@Singleton
class Producer {
    private static final String CHANNEL = "calls";

    private record Pending(ProducerRecord<byte[], byte[]> record, long spread, UniEmitter<? super Void> outcome) {}

    private final KafkaClientService clients;
    private final Vertx vertx;
    private final List<Pending> gathered = new ArrayList<>();

    Producer(KafkaClientService clients, Vertx vertx) {
        this.clients = clients;
        this.vertx = vertx;
    }

    /** The connector configures and closes the producer, and reports a channel that has no source as miswired. */
    @Outgoing(CHANNEL)
    Multi<byte[]> source() {
        return Multi.createFrom().nothing();
    }

    /**
     * Completes when the broker has the record. Fails with a refusal: too large, or unavailable for now.
     *
     * @param spread the partition is this, modulo their number
     */
    Uni<Void> send(ProducerRecord<byte[], byte[]> record, long spread) {
        return Uni.createFrom().emitter(outcome -> gather(new Pending(record, spread, outcome)));
    }

    private synchronized void gather(Pending pending) {
        if (gathered.isEmpty()) {
            vertx.runOnContext(later -> handOver(takeGathered()));
        }
        gathered.add(pending);
    }

    private synchronized List<Pending> takeGathered() {
        List<Pending> taken = List.copyOf(gathered);
        gathered.clear();
        return taken;
    }

    private void handOver(List<Pending> batch) {
        KafkaProducer<byte[], byte[]> channel = clients.getProducer(CHANNEL);
        if (channel == null) {
            batch.forEach(each -> each.outcome().fail(Refusal.unavailable("Kafka is not connected yet.")));
            return;
        }
        channel.runOnSendingThread(producer -> {
                    batch.forEach(each -> write(producer, each));
                })
                .subscribe()
                .with(handed -> {}, failure -> batch.forEach(each -> refuse(each, failure)));
    }

    private static void write(org.apache.kafka.clients.producer.Producer<byte[], byte[]> producer, Pending pending) {
        ProducerRecord<byte[], byte[]> record = pending.record();
        try {
            int partition = Math.floorMod(
                    pending.spread(), producer.partitionsFor(record.topic()).size());
            var placed =
                    new ProducerRecord<>(record.topic(), partition, record.key(), record.value(), record.headers());
            var unused = producer.send(placed, (stored, failure) -> {
                if (failure == null) {
                    pending.outcome().complete(null);
                } else {
                    refuse(pending, failure);
                }
            });
        } catch (RuntimeException failure) {
            refuse(pending, failure);
        }
    }

    private static void refuse(Pending pending, Throwable failure) {
        Log.debugf(failure, "Could not publish to %s", pending.record().topic());
        pending.outcome()
                .fail(
                        failure instanceof RecordTooLargeException
                                ? Refusal.of(
                                        Refusal.Kind.TOO_LARGE,
                                        "The call is %d bytes, more than Kafka takes (1 MiB by default). Call the tool with smaller arguments."
                                                .formatted(pending.record().value().length))
                                : Refusal.unavailable("Kafka cannot be reached."));
    }
}
