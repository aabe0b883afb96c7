package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Payload;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.journal.StoredOutput;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.Milestone;
import dev.toolbus.agent.loop.state.RunState;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** {@link Script} allows a mebibyte in memory, ten beside the journal, and three recoveries in a row. */
class RunLimitsTest {
    private final Script run = new Script("{limits: {max_steps: 99, repeated_steps: 3}, tools: [{alias: 'look'}]}");

    private static Event stored(String callId, String digest, int bytes) {
        Payload payload = new Payload(Script.ID, digest, bytes);
        return new Event.OutputStored(callId, new StoredOutput(payload, payload, false, 100));
    }

    @Test
    void aRunThatOutgrowsItsMemoryFailsWithAllItsCallsEnded() {
        run.calls("a look", "b look");

        assertThat(run.answer("a", "'" + "x".repeat(600_000) + "'")).isEmpty();
        assertThat(run.state.ending().error()).contains("too large", "1048576", "toolbus.runs.max-bytes");
        assertThat(run.statuses()).isEqualTo("succeeded cancelled");
    }

    @Test
    void stateIsNotCopiedIntoCallsPastTheLimit() {
        Script copying = new Script(
                "{state_schema: {text: {}}, tools: [{alias: 'look', inputs_from_state: {text: 'text'}}]}",
                "{values: {text: '%s'}}".formatted("x".repeat(200_000)));

        copying.calls(IntStream.range(0, 100).mapToObj(n -> n + " look").toArray(String[]::new));

        assertThat(copying.state.status()).isEqualTo(RunStatus.FAILED);
        assertThat(copying.state.totals().bytes()).isLessThan(2 << 20);
    }

    @Test
    void storedOutputsTakeNoMemoryButHaveALimitOfTheirOwn() {
        for (int step = 0; !run.state.hasEnded(); step++) {
            run.calls(step + " look");
            run.on(stored(String.valueOf(step), "digest " + step, 1 << 20));
        }

        assertThat(run.state.steps()).hasSize(11);
        assertThat(run.state.totals().bytes()).isLessThan(30_000);
        assertThat(run.state.ending().error()).contains("toolbus.runs.max-stored-bytes");
    }

    @Test
    void equalStoredOutputsCountAsRepeating() {
        for (int step = 0; !run.state.hasEnded(); step++) {
            run.calls(step + " look");
            run.on(stored(String.valueOf(step), "the same", 10_000));
        }

        assertThat(run.state.ending().exitReason()).isEqualTo("repeating");
    }

    @Test
    void aRunThatIsRecoveredAgainAndAgainFailsUnlessItMakesProgress() {
        for (int time = 0; time < 3; time++) {
            assertThat(run.on(new Event.Recovered())).isEqualTo("ask");
        }
        run.calls("a look");
        for (int time = 0; time < 3; time++) {
            assertThat(run.on(new Event.Recovered())).isEqualTo("send a");
        }

        assertThat(run.on(new Event.Recovered())).isEmpty();
        assertThat(run.state.ending().error()).contains("4 times in a row", "max-recoveries");
    }

    @Test
    void anEndThatWasWrittenWithoutReadingTheRunClosesItsCalls() {
        run.calls("a look", "b look");
        run.on(new Event.Claimed("b", "worker"));

        RunState ended = run.state.replay(List.of(new Entry.Ended(Ending.cancelled(), null)), run.now);

        assertThat(ended.latestCalls())
                .extracting(Call::status)
                .containsExactly(CallStatus.CANCELLED, CallStatus.UNKNOWN);
        assertThat(ended.messages())
                .filteredOn(Message.ToolResult.class::isInstance)
                .hasSize(2);
        assertThat(ended.milestones())
                .startsWith(run.state.milestones().toArray(Milestone[]::new))
                .endsWith(new Milestone.Finished());
    }
}
