package dev.toolbus.agent.dispatch;

import dev.toolbus.agent.support.Refusal;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaProducer;
import jakarta.inject.Singleton;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.utils.Utils;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;

/**
 * The producer of the {@code calls} channel. Records go to it directly and not through the channel's one queue, so
 * each has its own topic and its own outcome.
 */
@Singleton
class Producer {
    private static final String CHANNEL = "calls";

    private final KafkaClientService clients;

    /** The channel exists only if something asks for its emitter. */
    @SuppressWarnings("UnusedVariable")
    Producer(KafkaClientService clients, @Channel(CHANNEL) Emitter<byte[]> emitter) {
        this.clients = clients;
    }

    /** Completes when the broker has the record. Fails with a refusal: too large, or unavailable for now. */
    Uni<Void> send(ProducerRecord<byte[], byte[]> record) {
        return send(record, 0);
    }

    /** As {@link #send(ProducerRecord)}, to the partition that is {@code shift} after the key's own. */
    Uni<Void> send(ProducerRecord<byte[], byte[]> record, int shift) {
        KafkaProducer<byte[], byte[]> producer = clients.getProducer(CHANNEL);
        if (producer == null) {
            return Uni.createFrom().failure(Refusal.unavailable("Kafka is not connected yet."));
        }
        Uni<?> sent = shift == 0
                ? producer.send(record)
                : producer.partitionsFor(record.topic())
                        .chain(partitions -> producer.send(shifted(record, shift, partitions.size())));
        return sent.replaceWithVoid().onFailure().transform(failure -> {
            if (failure instanceof RecordTooLargeException) {
                return Refusal.of(
                        Refusal.Kind.TOO_LARGE,
                        "The call is %d bytes, more than Kafka takes. Call the tool with smaller arguments."
                                .formatted(record.value().length));
            }
            Log.debugf(failure, "Could not publish to %s", record.topic());
            return Refusal.unavailable("Kafka cannot be reached.");
        });
    }

    private static ProducerRecord<byte[], byte[]> shifted(
            ProducerRecord<byte[], byte[]> record, int shift, int partitions) {
        int own = Utils.toPositive(Utils.murmur2(record.key())) % partitions;
        return new ProducerRecord<>(
                record.topic(), (own + shift) % partitions, record.key(), record.value(), record.headers());
    }
}
