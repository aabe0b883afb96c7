package dev.toolbus.sdk.internal.calls;

import dev.toolbus.sdk.internal.ToolbusConfig;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The partitions that this instance owns, and their commits. A method that takes the consumer runs on its thread. */
@Singleton
@Identifier(CallConsumer.CHANNEL)
class Partitions implements KafkaConsumerRebalanceListener {
    private static final Logger LOG = Logger.getLogger(Partitions.class);
    /** Nothing is fetched meanwhile, so this is short. A call that outlasts it is delivered to the next owner too. */
    private static final Duration HANDOVER = Duration.ofSeconds(2);

    private static final Duration BROKER_TIMEOUT = Duration.ofSeconds(3);

    private final Backlog backlog;
    private final Map<TopicPartition, PartitionProgress> owned = new ConcurrentHashMap<>();
    private final Map<TopicPartition, OffsetAndMetadata> committed = new ConcurrentHashMap<>();
    private volatile boolean member;

    Partitions(ToolbusConfig config) {
        this.backlog = new Backlog(config.concurrency());
    }

    /** The unfinished calls of all owned partitions. */
    Backlog backlog() {
        return backlog;
    }

    /** Whether the group has taken this instance in, even if it had no partition left to give. */
    boolean isMember() {
        return member;
    }

    @Nullable
    PartitionProgress progress(TopicPartition partition) {
        return owned.get(partition);
    }

    boolean hasUncommitted() {
        return !uncommitted().isEmpty();
    }

    void commitAsync(Consumer<?, ?> consumer) {
        consumer.commitAsync(uncommitted(), (offsets, failure) -> {
            if (failure == null) {
                committed.putAll(offsets);
            }
        });
    }

    void commit(Consumer<?, ?> consumer) {
        try {
            Map<TopicPartition, OffsetAndMetadata> offsets = uncommitted();
            consumer.commitSync(offsets, BROKER_TIMEOUT);
            committed.putAll(offsets);
        } catch (KafkaException e) {
            LOG.warnf("Could not commit offsets, so the latest calls will be delivered again: %s", e.getMessage());
        }
    }

    @Override
    public void onPartitionsAssigned(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        Map<TopicPartition, OffsetAndMetadata> inherited = Map.of();
        try {
            inherited = consumer.committed(Set.copyOf(partitions), BROKER_TIMEOUT);
        } catch (KafkaException e) {
            LOG.warnf("Could not read which calls are done, so some may run again: %s", e.getMessage());
        }
        for (TopicPartition partition : partitions) {
            owned.put(partition, new PartitionProgress(inherited.get(partition)));
            committed.remove(partition);
        }
        member = true;
        LOG.infof("Consuming calls from %d partitions", owned.size());
    }

    @Override
    public void onPartitionsRevoked(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        Predicate<Delivery> moving = from(partitions);
        backlog.removeWaiting(moving);
        backlog.awaitFinished(moving, HANDOVER);
        commit(consumer);
        partitions.forEach(owned::remove);
    }

    @Override
    public void onPartitionsLost(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        member = false;
        backlog.removeWaiting(from(partitions));
        partitions.forEach(owned::remove);
    }

    private Predicate<Delivery> from(Collection<TopicPartition> partitions) {
        List<PartitionProgress> progress =
                partitions.stream().map(owned::get).filter(Objects::nonNull).toList();
        return delivery -> progress.contains(delivery.partition());
    }

    private Map<TopicPartition, OffsetAndMetadata> uncommitted() {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        owned.forEach((partition, progress) -> progress.position()
                .filter(position -> !position.equals(committed.get(partition)))
                .ifPresent(position -> offsets.put(partition, position)));
        return offsets;
    }
}
