package dev.toolbus.agent.bus;

import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Topics;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Keeps the records that cannot be read, with where they came from and why. */
@Singleton
public class DeadLetters {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** Together these fit the producer's default limit of 1 MiB, which is lower than the topics'. */
    private static final int MAX_VALUE_BYTES = 1_000_000;

    private static final int MAX_KEY_BYTES = 10_000;

    private final Producer producer;
    private final Counter letters;

    DeadLetters(Producer producer, MeterRegistry metrics) {
        this.producer = producer;
        this.letters = metrics.counter("toolbus.dead.letters");
    }

    /** Never fails, so that no consumer stops: the log names the offset, where the record still is. */
    public Uni<Void> keep(ConsumerRecord<byte[], byte[]> record, String why) {
        String origin = "%s/%d@%d".formatted(record.topic(), record.partition(), record.offset());
        letters.increment();
        Log.warnf("The record at %s goes to %s. %s", origin, Topics.DEAD_LETTERS, why);
        ProducerRecord<byte[], byte[]> letter = new ProducerRecord<>(
                Topics.DEAD_LETTERS, cut(record.key(), MAX_KEY_BYTES), cut(record.value(), MAX_VALUE_BYTES));
        letter.headers()
                .add("dead-letter-origin", origin.getBytes(StandardCharsets.UTF_8))
                .add("dead-letter-reason", why.getBytes(StandardCharsets.UTF_8));
        return producer.send(letter, record.partition())
                .ifNoItem()
                .after(PATIENCE)
                .failWith(Refusal.unavailable("Kafka did not answer."))
                .onFailure()
                .invoke(failure ->
                        Log.errorf("The record at %s could not be copied to %s", origin, Topics.DEAD_LETTERS))
                .onFailure()
                .recoverWithNull();
    }

    private static byte @Nullable [] cut(byte @Nullable [] bytes, int length) {
        return bytes == null || bytes.length <= length ? bytes : Arrays.copyOf(bytes, length);
    }
}
