package dev.toolbus.sdk.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.Test;

class PartitionProgressTest {
    private final PartitionProgress progress = new PartitionProgress(null);

    @Test
    void staysAtTheFirstUnfinishedRecordAndListsWhatIsDoneBeyond() {
        assertThat(progress.position()).isEmpty();
        LongStream.rangeClosed(10, 16).forEach(progress::begin);
        LongStream.of(10, 12, 13, 15, 16).forEach(progress::finish);
        assertThat(progress.position()).contains(new OffsetAndMetadata(11, "done=12-13,15-16"));

        LongStream.of(11, 14).forEach(progress::finish);
        assertThat(progress.position()).contains(new OffsetAndMetadata(17, ""));
    }

    @Test
    void overAnyHandoversEveryRecordFinishesExactlyOnce() {
        Random random = new Random(7);
        int records = 300;
        Set<Long> finished = new HashSet<>();
        OffsetAndMetadata committed = new OffsetAndMetadata(0);
        while (committed.offset() < records) {
            PartitionProgress owner = new PartitionProgress(committed);
            List<Long> handled = new ArrayList<>();
            LongStream.range(committed.offset(), Math.min(records, committed.offset() + 1 + random.nextInt(80)))
                    .filter(owner::begin)
                    .forEach(handled::add);
            for (long offset : handled) {
                if (random.nextInt(3) > 0) {
                    assertThat(finished.add(offset))
                            .as("first time for %d", offset)
                            .isTrue();
                    owner.finish(offset);
                }
            }
            committed = owner.position().orElseThrow();
        }
        assertThat(finished).hasSize(records);
    }

    @Test
    void metadataStaysWithinTheBrokersLimit() {
        LongStream.range(1_000_000_000_000L, 1_000_000_010_000L).forEach(offset -> {
            progress.begin(offset);
            progress.finish(offset - offset % 2);
        });

        assertThat(progress.position().orElseThrow().metadata()).hasSizeBetween(3_000, 4_096);
    }

    @Test
    void startsOverOnATopicThatWasMadeAnew() {
        PartitionProgress owner = new PartitionProgress(new OffsetAndMetadata(1, "done=2-9"));
        owner.begin(1);

        assertThat(LongStream.of(0, 1, 2).filter(owner::begin)).containsExactly(0L, 1L, 2L);
    }
}
