package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Usage;
import dev.toolbus.protocol.Json;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a run shows, and is charged, for its requests to models. */
class AttemptsTest {
    private final Script run = new Script(
            "{tools: [{alias: 'look'}], limits: {max_steps: 9, repeated_steps: 9, timeout_ms: 4000, max_cost: 0.5}}");
    private final long began = run.now;

    @Test
    void retriesAndFallbacksAreListedAndAllTheirTimeCounts() {
        run.now += 100;
        run.on(new Event.AttemptFailed(run.state.ask(), "Busy."));
        run.now += 500;
        run.on(new Event.AttemptBegan(run.state.ask(), "spare"));
        assertThat(attempts()).containsExactly("1 m failed 0-100", "1 spare running 600-null");
        assertThat(run.state.usageAt(run.now + 30).modelMs()).isEqualTo(630);

        run.now += 50;
        reply("spare", "0.25");
        run.now += 1000;
        run.answer("1", "1");
        run.after(2350);

        assertThat(attempts())
                .containsExactly("1 m failed 0-100", "1 spare succeeded 600-650", "2 m cancelled 1650-4000");
        assertThat(run.replayed.usage()).isEqualTo(new Usage(10, 4, 5, new BigDecimal("0.25"), 1, 3000, 1000));
    }

    @Test
    void aModelThatIsSkippedHasNoAttempt() {
        run.on(new Event.AttemptBegan(run.state.ask(), "spare"));
        run.now += 20;
        run.on(new Event.ModelFailed(run.state.ask(), "Down."));

        assertThat(attempts()).containsExactly("1 spare failed 0-20");
        assertThat(run.state.attempts().get(0).error()).isEqualTo("Down.");
    }

    @Test
    void anAttemptIsLostWithItsReplicaAndItsNewsIsLate() {
        int lost = run.state.ask();
        run.now += 70;
        run.on(new Event.Recovered());
        run.on(new Event.AttemptFailed(lost, "Busy."));

        assertThat(run.verdict).isEqualTo(Verdict.LATE);
        assertThat(attempts()).containsExactly("1 m failed 0-70", "1 m running 70-null");
    }

    @Test
    void aRunStopsOnceItHasSpentItsMaxCost() {
        reply("m", "0.3");
        assertThat(run.answer("1", "1")).isEqualTo("ask");
        reply("m", "0.2");
        run.answer("2", "1");

        assertThat(run.state.ending()).isEqualTo(Ending.completed("max_cost", null));
        assertThat(attempts()).hasSize(2);
    }

    private void reply(String model, String cost) {
        ProposedCall call =
                new ProposedCall(Integer.toString(run.state.steps().size() + 1), "look", Json.object(), null, null);
        Reply reply =
                new Reply("", List.of(call), null, Reply.Finish.COMPLETE, null, new Reply.TokenCounts(10, 4, 0, 5));
        run.on(new Event.ModelReplied(run.state.ask(), reply, model, new BigDecimal(cost)));
    }

    private List<String> attempts() {
        return run.replayed.attempts().stream()
                .map(attempt -> "%d %s %s %d-%s"
                        .formatted(
                                attempt.step(),
                                attempt.model(),
                                attempt.status().label(),
                                attempt.startedAt() - began,
                                attempt.endedAt() == null ? null : attempt.endedAt() - began))
                .toList();
    }
}
