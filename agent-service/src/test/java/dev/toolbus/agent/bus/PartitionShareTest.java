package dev.toolbus.agent.bus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.junit.jupiter.api.Test;

class PartitionShareTest {
    private final AtomicLong drawn = new AtomicLong();

    @Test
    void aProducerSendsTheDrawnIdsToEachOwnedPartitionAndNoOther() {
        PartitionShare share = new PartitionShare(Set.of(3, 47), 48);

        Stream<Integer> partitions = Stream.generate(() -> share.draw(this::nextId))
                .limit(500)
                .map(id -> BuiltInPartitioner.partitionForKey(id.toString().getBytes(UTF_8), 48));

        assertThat(partitions).containsOnly(3, 47);
    }

    @Test
    void theFirstIdDoesWithEveryPartitionOrNone() {
        new PartitionShare(Set.of(0, 1, 2), 3).draw(this::nextId);
        new PartitionShare(Set.of(), 3).draw(this::nextId);
        PartitionShare.NONE.draw(this::nextId);

        assertThat(drawn).hasValue(3);
    }

    /** The count can be older than the assignment, just after partitions were added. */
    @Test
    void drawingEndsWhenNoIdCanFallInTheShare() {
        assertThat(new PartitionShare(Set.of(6), 6).draw(this::nextId)).isNotNull();
        assertThat(drawn).hasValueLessThan(100);
    }

    private UUID nextId() {
        return new UUID(7, drawn.incrementAndGet());
    }
}
