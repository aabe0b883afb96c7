package dev.toolbus.agent.engine.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MemoryTest {
    private static final int MIB = 1 << 20;
    /** Runs and prompts each get 16 MiB of it. */
    private static final Heap HEAP = new Heap(64 * MIB);

    @Test
    void aTeamThatHasItsShareLeavesRoomForOthersAndGetsOneOverdraft() {
        RunMemory memory = new RunMemory(HEAP);
        memory.allot().require("greedy", 12 * MIB);
        RunMemory.Allotment overdraft = memory.allot();
        overdraft.require("greedy", 1000);

        assertThat(memory.admits("greedy", 1000)).isFalse();
        assertThat(memory.fullTeams()).containsExactly("greedy");
        assertThatThrownBy(() -> memory.allot().require("greedy", 1000)).matches(Refusal::isOverLimit);
        assertThat(memory.admits("modest", MIB)).isTrue();

        overdraft.release();
        memory.allot().require("greedy", 1000);
        assertThat(memory.total()).isEqualTo(12 * MIB + 1000);
    }

    @Test
    void anOverdraftPastTheWholeBudgetTurnsNoOtherTeamAway() {
        RunMemory memory = new RunMemory(HEAP);
        memory.allot().require("greedy", 20 * MIB);

        assertThat(memory.admits("modest", MIB)).isTrue();
        assertThat(memory.admits("greedy", 0)).isFalse();
    }

    @Test
    void heavyOverdraftsAreOneAtATimeForAllTeams() {
        RunMemory memory = new RunMemory(HEAP);
        memory.allot().require("one", 13 * MIB);

        assertThatThrownBy(() -> memory.allot().require("other", 13 * MIB)).matches(Refusal::isOverLimit);
    }

    @Test
    void aPlanCountsOnceWhileAnyRunUsesIt() {
        RunMemory memory = new RunMemory(HEAP);
        Plan plan = new Plan(
                "",
                "",
                null,
                List.of(),
                ToolChoice.AUTO,
                Json.object(),
                Map.of(),
                new Plan.Limits(1, null, null, null, 2),
                false,
                false,
                null);
        List<RunMemory.Allotment> runs = List.of(memory.allot(), memory.allot());
        for (RunMemory.Allotment run : runs) {
            run.set("team", 10);
            run.pin(plan, MIB);
        }

        assertThat(memory.total()).isEqualTo(MIB + 20);
        runs.get(0).release();
        assertThat(memory.total()).isEqualTo(MIB + 10);
        runs.get(1).release();
        assertThat(memory.total()).isZero();
    }

    @Test
    void promptsWaitInOrderBehindTheirOwnTeamAlone() {
        PromptMemory memory = new PromptMemory(HEAP);
        PromptMemory.Reservation first = memory.reserve("greedy", 11 * MIB).result();
        Future<PromptMemory.Reservation> huge = memory.reserve("greedy", 20 * MIB);
        Future<PromptMemory.Reservation> small = memory.reserve("greedy", 10);

        assertThat(List.of(huge, small)).noneMatch(Future::isComplete);
        memory.reserve("modest", MIB).result().release();

        first.release();
        assertThat(small.isComplete()).isFalse();
        huge.result().release();
        small.result().release();
        assertThat(memory.total()).isZero();
    }
}
