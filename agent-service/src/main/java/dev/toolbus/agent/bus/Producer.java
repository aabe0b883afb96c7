package dev.toolbus.agent.bus;

import dev.toolbus.agent.validation.Refusal;
import io.quarkus.logging.Log;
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
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;

/**
 * The producer of the {@code calls} channel. Records go to it directly and not through the channel's one queue, so
 * each has its own topic and its own outcome. Those of one turn of the event loop are handed over together, so that
 * they share a request to the broker without waiting for a timer.
 */
@Singleton
class Producer {
    private static final String CHANNEL = "calls";

    private record Outgoing(ProducerRecord<byte[], byte[]> record, long spread, UniEmitter<? super Void> outcome) {}

    private final KafkaClientService clients;
    private final Vertx vertx;
    private final List<Outgoing> gathered = new ArrayList<>();

    /** The channel exists only if something asks for its emitter. */
    @SuppressWarnings("UnusedVariable")
    Producer(KafkaClientService clients, Vertx vertx, @Channel(CHANNEL) Emitter<byte[]> emitter) {
        this.clients = clients;
        this.vertx = vertx;
    }

    /**
     * Completes when the broker has the record. Fails with a refusal: too large, or unavailable for now.
     *
     * @param spread the partition is this, modulo their number
     */
    Uni<Void> send(ProducerRecord<byte[], byte[]> record, long spread) {
        return Uni.createFrom().emitter(outcome -> gather(new Outgoing(record, spread, outcome)));
    }

    private synchronized void gather(Outgoing outgoing) {
        if (gathered.isEmpty()) {
            vertx.runOnContext(later -> handOver(takeGathered()));
        }
        gathered.add(outgoing);
    }

    private synchronized List<Outgoing> takeGathered() {
        List<Outgoing> taken = List.copyOf(gathered);
        gathered.clear();
        return taken;
    }

    private void handOver(List<Outgoing> batch) {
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

    private static void write(org.apache.kafka.clients.producer.Producer<byte[], byte[]> producer, Outgoing outgoing) {
        ProducerRecord<byte[], byte[]> record = outgoing.record();
        try {
            int partition = Math.floorMod(
                    outgoing.spread(), producer.partitionsFor(record.topic()).size());
            var placed =
                    new ProducerRecord<>(record.topic(), partition, record.key(), record.value(), record.headers());
            var unused = producer.send(placed, (stored, failure) -> {
                if (failure == null) {
                    outgoing.outcome().complete(null);
                } else {
                    refuse(outgoing, failure);
                }
            });
        } catch (RuntimeException failure) {
            refuse(outgoing, failure);
        }
    }

    private static void refuse(Outgoing outgoing, Throwable failure) {
        Log.debugf(failure, "Could not publish to %s", outgoing.record().topic());
        outgoing.outcome()
                .fail(
                        failure instanceof RecordTooLargeException
                                ? Refusal.of(
                                        Refusal.Kind.TOO_LARGE,
                                        "The call is %d bytes, more than Kafka takes. Call the tool with smaller arguments."
                                                .formatted(outgoing.record().value().length))
                                : Refusal.unavailable("Kafka cannot be reached."));
    }
}
