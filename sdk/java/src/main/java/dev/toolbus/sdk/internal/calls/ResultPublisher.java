package dev.toolbus.sdk.internal.calls;

import io.smallrye.reactive.messaging.kafka.api.OutgoingKafkaRecordMetadata;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.eclipse.microprofile.reactive.messaging.Metadata;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Sends results to their calls' reply topics. */
@Singleton
class ResultPublisher {
    private static final Logger LOG = Logger.getLogger(ResultPublisher.class);
    private static final long RETRY_MS = 1_000;

    private final Emitter<byte[]> emitter;
    private final CallMetrics metrics;
    private final Vertx vertx;

    /** A call keeps its slot until its result is acknowledged, and that bounds the buffer. */
    ResultPublisher(
            @Channel("toolbus-results") @OnOverflow(OnOverflow.Strategy.UNBOUNDED_BUFFER) Emitter<byte[]> emitter,
            CallMetrics metrics,
            Vertx vertx) {
        this.emitter = emitter;
        this.metrics = metrics;
        this.vertx = vertx;
    }

    /** Runs {@code settled} once the broker has the result, or the deadline has passed and nobody waits for it. */
    void publish(Delivery delivery, byte[] result, @Nullable String traceparent, Runnable settled) {
        RecordHeaders headers = new RecordHeaders();
        if (traceparent != null) {
            headers.add(CallTraces.TRACEPARENT, traceparent.getBytes(StandardCharsets.UTF_8));
        }
        Metadata address = Metadata.of(OutgoingKafkaRecordMetadata.<String>builder()
                .withTopic(delivery.call().replyTopic())
                .withKey(delivery.call().runId())
                .withHeaders(headers)
                .build());
        Runnable again = () -> publish(delivery, result, traceparent, settled);
        try {
            emitter.send(Message.of(
                    result,
                    address,
                    () -> {
                        settled.run();
                        return CompletableFuture.completedFuture(null);
                    },
                    failure -> {
                        failed(delivery, failure, again, settled);
                        return CompletableFuture.completedFuture(null);
                    }));
        } catch (IllegalStateException closed) {
            failed(delivery, closed, again, settled);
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
