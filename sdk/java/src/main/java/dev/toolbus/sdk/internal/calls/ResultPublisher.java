package dev.toolbus.sdk.internal.calls;

import io.smallrye.common.annotation.Identifier;
import io.smallrye.mutiny.Multi;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.reactive.messaging.Outgoing;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Sends results to their calls' reply topics. A result lingers in the producer only while another call is running,
 * so the calls of one step share a request to the broker and the last of them does not wait. That takes a flush
 * right after the send, which an emitter cannot do, so results go straight to the channel's producer.
 */
@Singleton
class ResultPublisher {
    private static final Logger LOG = Logger.getLogger(ResultPublisher.class);
    private static final String CHANNEL = "toolbus-results";
    private static final long RETRY_MS = 1_000;

    private final AtomicInteger unacknowledged = new AtomicInteger();
    private final KafkaClientService kafka;
    private final Backlog backlog;
    private final CallThreads threads;
    private final CallMetrics metrics;
    private final Vertx vertx;

    ResultPublisher(
            KafkaClientService kafka,
            @Identifier(CallConsumer.CHANNEL) Partitions partitions,
            CallThreads threads,
            CallMetrics metrics,
            Vertx vertx) {
        this.kafka = kafka;
        this.backlog = partitions.backlog();
        this.threads = threads;
        this.metrics = metrics;
        this.vertx = vertx;
    }

    /** The connector configures and closes the producer, and reports a channel that has no source as miswired. */
    @Outgoing(CHANNEL)
    Multi<byte[]> source() {
        return Multi.createFrom().nothing();
    }

    /** Runs {@code settled} once the broker has the result, or the deadline has passed and nobody waits for it. */
    void publish(Delivery delivery, byte[] result, @Nullable String traceparent, Runnable settled) {
        var record = new ProducerRecord<>(
                delivery.call().replyTopic(), delivery.call().runId(), result);
        if (traceparent != null) {
            record.headers().add(CallTraces.TRACEPARENT, traceparent.getBytes(StandardCharsets.UTF_8));
        }
        Runnable again = () -> publish(delivery, result, traceparent, settled);
        threads.mayBlock(() -> send(record, (stored, failure) -> {
            unacknowledged.decrementAndGet();
            if (failure == null) {
                settled.run();
            } else {
                failed(delivery, failure, again, settled);
            }
        }));
    }

    private void send(ProducerRecord<String, byte[]> record, Callback outcome) {
        Producer<String, byte[]> producer;
        try {
            producer = kafka.<String, byte[]>getProducer(CHANNEL).unwrap();
            var unused = producer.send(record, outcome);
        } catch (RuntimeException refused) {
            outcome.onCompletion(null, refused);
            return;
        } finally {
            unacknowledged.incrementAndGet();
        }
        if (unacknowledged.get() >= backlog.slotsTaken()) {
            producer.flush();
        }
    }

    private void failed(Delivery delivery, Throwable failure, Runnable again, Runnable settled) {
        LOG.warnf("Could not send the result of %s: %s", delivery, failure.getMessage());
        if (delivery.isExpired()) {
            metrics.dropped(CallMetrics.Drop.UNDELIVERABLE);
            settled.run();
        } else {
            vertx.setTimer(RETRY_MS, timer -> again.run());
        }
    }
}
