package dev.toolbus.sdk.internal.calls;

import dev.toolbus.sdk.internal.ToolbusConfig;
import io.quarkus.runtime.Quarkus;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordBatchMetadata;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Moves calls from the service's topic through the backlog to the handler. It asks for another batch only while the
 * backlog has room; without demand the connector pauses the partitions and goes on polling, so the instance stays in its
 * group however long a tool runs.
 */
@Singleton
public class CallConsumer {
    static final String CHANNEL = "toolbus-calls";

    private static final Logger LOG = Logger.getLogger(CallConsumer.class);
    private static final long UPKEEP_MS = 1_000;
    private static final Duration LAST_COMMIT_TIMEOUT = Duration.ofSeconds(4);

    private final Multi<KafkaRecordBatch<byte[], byte[]>> batches;
    private final KafkaClientService kafka;
    private final Partitions partitions;
    private final Backlog backlog;
    private final CallHandler handler;
    private final CallMetrics metrics;
    private final Vertx vertx;
    private final Duration drainTimeout;
    /** Holds the subscription whenever no batch is on order. */
    private final AtomicReference<Flow.@Nullable Subscription> idle = new AtomicReference<>();

    private volatile Flow.@Nullable Subscription subscription;

    CallConsumer(
            @Channel(CHANNEL) Multi<KafkaRecordBatch<byte[], byte[]>> batches,
            @Identifier(CHANNEL) Partitions partitions,
            KafkaClientService kafka,
            CallHandler handler,
            CallMetrics metrics,
            Vertx vertx,
            ToolbusConfig config) {
        this.batches = batches;
        this.kafka = kafka;
        this.partitions = partitions;
        this.backlog = partitions.backlog();
        this.handler = handler;
        this.metrics = metrics;
        this.vertx = vertx;
        this.drainTimeout = config.drainTimeout();
        metrics.watch(backlog);
    }

    public void start() {
        batches.invoke(this::receive).subscribe().with(this::subscribed, received -> {}, this::failed, () -> {});
        vertx.setPeriodic(UPKEEP_MS, timer -> upkeep());
    }

    /** Starts no more calls, waits for those that are running, and commits. The rest stay in the topic. */
    public void drain() {
        backlog.close();
        LOG.infof(
                "Stopping after %d running calls", backlog.running(any -> true).size());
        if (!backlog.awaitFinished(any -> true, drainTimeout)) {
            LOG.warnf("Still running after toolbus.drain-timeout: %s", backlog.running(any -> true));
        }
        if (partitions.hasUncommitted()) {
            onPollingThread(partitions::commit)
                    .ifNoItem()
                    .after(LAST_COMMIT_TIMEOUT)
                    .recoverWithItem(() -> null)
                    .await()
                    .indefinitely();
        }
    }

    public Optional<String> whyNotReady() {
        if (backlog.isClosed()) {
            return Optional.of("stopping");
        }
        if (!partitions.isMember()) {
            return Optional.of("waiting to join the Kafka consumer group");
        }
        boolean connected = kafka.getConsumer(CHANNEL).unwrap().metrics().values().stream()
                .anyMatch(metric -> metric.metricName().name().equals("connection-count")
                        && metric.metricValue() instanceof Double count
                        && count > 0);
        return connected ? Optional.empty() : Optional.of("no connection to Kafka");
    }

    private void subscribed(Flow.Subscription started) {
        subscription = started;
        started.request(1);
    }

    private void receive(KafkaRecordBatch<byte[], byte[]> batch) {
        @SuppressWarnings("unchecked")
        ConsumerRecords<byte[], byte[]> records = batch.getMetadata(IncomingKafkaRecordBatchMetadata.class)
                .orElseThrow()
                .getRecords();
        List<Delivery> starting = new ArrayList<>();
        for (TopicPartition partition : records.partitions()) {
            PartitionProgress progress = partitions.progress(partition);
            if (progress != null) {
                records.records(partition).forEach(record -> starting.addAll(admit(record, progress)));
            }
        }
        run(starting);
        idle.set(subscription);
        orderBatchIfRoom();
    }

    private List<Delivery> admit(ConsumerRecord<byte[], byte[]> record, PartitionProgress progress) {
        if (!progress.begin(record.offset())) {
            return List.of();
        }
        Optional<Delivery> delivery = Delivery.read(record, progress);
        if (delivery.isEmpty()) {
            LOG.warnf("Skipped offset %d of partition %d: it is not a call", record.offset(), record.partition());
            metrics.dropped(CallMetrics.Drop.UNREADABLE);
            progress.finish(record.offset());
        }
        return delivery.map(backlog::add).orElse(List.of());
    }

    private void run(List<Delivery> deliveries) {
        for (Delivery delivery : deliveries) {
            handler.handle(delivery, answered -> {
                run(backlog.finish(delivery, answered));
                orderBatchIfRoom();
            });
        }
    }

    private void orderBatchIfRoom() {
        Flow.Subscription waiting = backlog.hasRoom() ? idle.getAndSet(null) : null;
        if (waiting != null) {
            waiting.request(1);
        }
    }

    private void upkeep() {
        for (Delivery expired : backlog.removeWaiting(Delivery::isExpired)) {
            metrics.dropped(CallMetrics.Drop.EXPIRED);
            expired.finish();
        }
        backlog.running(Delivery::isExpired).forEach(Delivery::abandon);
        orderBatchIfRoom();
        if (partitions.hasUncommitted()) {
            onPollingThread(partitions::commitAsync).subscribe().with(sent -> {});
        }
    }

    private Uni<Void> onPollingThread(Consumer<org.apache.kafka.clients.consumer.Consumer<Object, Object>> action) {
        return kafka.getConsumer(CHANNEL)
                .runOnPollingThread(action)
                .onFailure()
                .invoke(failure -> LOG.debug("Offsets were not committed", failure))
                .onFailure()
                .recoverWithNull();
    }

    private void failed(Throwable failure) {
        if (!backlog.isClosed()) {
            LOG.error("Calls can no longer be consumed, so the service stops", failure);
            Quarkus.asyncExit(1);
        }
    }
}
