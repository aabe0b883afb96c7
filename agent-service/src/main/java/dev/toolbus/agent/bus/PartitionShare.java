package dev.toolbus.agent.bus;

import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Utils;

/** Some of a topic's {@code total} partitions. */
record PartitionShare(Set<Integer> owned, int total) {
    static final PartitionShare NONE = new PartitionShare(Set.of(), 0);

    /** With one partition owned, this many draws for each that there is miss it once in nine million times. */
    private static final int DRAWS_PER_PARTITION = 16;

    /** Draws until an id, as a record's key, falls in this share. Any id does if none can. */
    UUID draw(Supplier<UUID> ids) {
        UUID id = ids.get();
        int draws = owned.isEmpty() ? 0 : DRAWS_PER_PARTITION * total;
        while (draws-- > 0 && !owned.contains(partitionOf(id))) {
            id = ids.get();
        }
        return id;
    }

    /** As Kafka's Java producer picks it, and librdkafka's with {@code murmur2_random}. */
    private int partitionOf(UUID key) {
        return Utils.toPositive(Utils.murmur2(key.toString().getBytes(StandardCharsets.UTF_8))) % total;
    }
}
