package dev.toolbus.sdk.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.protocol.CallRecord;
import dev.toolbus.protocol.Json;
import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class BacklogTest {
    private final Backlog backlog = new Backlog(2);
    private final PartitionProgress partition = new PartitionProgress(null);
    private long nextOffset;

    @Test
    void aToolWithoutFreeSlotsHoldsUpNoOther() {
        Delivery first = delivery("slow", "a");
        assertThat(backlog.add(first)).containsExactly(first);
        assertThat(backlog.add(delivery("slow", "b"))).hasSize(1);
        Delivery third = delivery("slow", "c");
        assertThat(backlog.add(third)).isEmpty();

        assertThat(backlog.add(delivery("fast", "d"))).hasSize(1);
        assertThat(backlog.finish(first, true)).containsExactly(third);
    }

    @Test
    void aDuplicateOfARunningCallEndsWithIt() {
        Delivery original = delivery("tool", "a");
        backlog.add(original);
        assertThat(backlog.add(delivery("tool", "a"))).isEmpty();
        assertThat(committable()).isZero();

        assertThat(backlog.finish(original, true)).isEmpty();
        assertThat(committable()).isEqualTo(2);
        assertThat(backlog.size()).isZero();
    }

    @Test
    void aRetryThatOvertakesTheAcknowledgementStillRuns() {
        Delivery original = delivery("tool", "a");
        backlog.add(original);
        Delivery retry = delivery("tool", "a");
        backlog.add(retry);

        assertThat(backlog.finish(original, false)).containsExactly(retry);
        assertThat(committable()).isEqualTo(1);
    }

    @Test
    void onceClosedItStartsNothingAndLeavesWaitingCallsUncommitted() {
        Delivery first = delivery("tool", "a");
        Delivery second = delivery("tool", "b");
        backlog.add(first);
        backlog.add(second);
        backlog.add(delivery("tool", "c"));
        backlog.close();

        assertThat(backlog.finish(first, true)).isEmpty();
        assertThat(backlog.awaitFinished(any -> true, Duration.ZERO)).isFalse();
        assertThat(backlog.finish(second, true)).isEmpty();
        assertThat(backlog.awaitFinished(any -> true, Duration.ZERO)).isTrue();
        assertThat(committable()).isEqualTo(2);
    }

    @Test
    void hasNoRoomAtItsLimitUntilCallsLeave() {
        for (int i = 0; i < Backlog.MAX_CALLS; i++) {
            backlog.add(delivery("tool", "key" + i));
        }
        assertThat(backlog.hasRoom()).isFalse();

        assertThat(backlog.removeWaiting(any -> true)).hasSize(Backlog.MAX_CALLS - 2);
        assertThat(backlog.hasRoom()).isTrue();
        assertThat(committable()).isZero();
    }

    private long committable() {
        return partition.position().orElseThrow().offset();
    }

    private Delivery delivery(String tool, String key) {
        CallRecord call = new CallRecord(
                "run", "id", tool, 1, null, Json.object(), null, "team", key, Instant.EPOCH, "replies", "token");
        partition.begin(nextOffset);
        return Delivery.read(new ConsumerRecord<>("calls", 0, nextOffset++, null, Json.bytes(call)), partition)
                .orElseThrow();
    }
}
