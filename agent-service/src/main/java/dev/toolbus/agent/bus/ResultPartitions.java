package dev.toolbus.agent.bus;

import dev.toolbus.protocol.Topics;
import io.quarkus.logging.Log;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** This replica's part of the results topic. */
@Default
@Singleton
@Identifier("results")
public class ResultPartitions implements KafkaConsumerRebalanceListener {
    private static final Duration METADATA_TIMEOUT = Duration.ofSeconds(1);
    private static final Pattern NO_TOPIC = Pattern.compile("$^");

    private final KafkaClientService clients;
    private volatile PartitionShare share = PartitionShare.NONE;
    private volatile boolean joined;

    ResultPartitions(KafkaClientService clients) {
        this.clients = clients;
    }

    /** An id whose results come to this replica, so that its run need not move. Any other is only slower. */
    public UUID localRunId(Supplier<UUID> ids) {
        return share.draw(ids);
    }

    /** Gives them up, so that this replica's runs move on with their next result. */
    public void leaveToOthers() {
        clients.getConsumer("results")
                .runOnPollingThread(consumer -> {
                    consumer.unsubscribe();
                    consumer.subscribe(NO_TOPIC);
                })
                .subscribe()
                .with(left -> {}, failure -> Log.warn("Could not leave the group of results early", failure));
    }

    @Override
    public void onPartitionsAssigned(Consumer<?, ?> consumer, Collection<TopicPartition> added) {
        Set<Integer> owned =
                consumer.assignment().stream().map(TopicPartition::partition).collect(Collectors.toSet());
        try {
            share = new PartitionShare(
                    owned,
                    consumer.partitionsFor(Topics.RESULTS, METADATA_TIMEOUT).size());
        } catch (TimeoutException notKnown) {
            share = PartitionShare.NONE;
        }
        joined = true;
    }

    /** Having started is not yet consuming. */
    boolean hasJoined() {
        return joined;
    }
}
