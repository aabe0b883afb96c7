package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.Decision.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class EffectsTest {
    private final Script run = new Script("""
            {tools: [{alias: 'look'}, {alias: 'pay', effect: 'unsafe'}, {alias: 'slow', timeout_ms: 600000}]}""");

    @Test
    void theFirstResultStands() {
        run.calls("a look", "b look");
        run.answer("a", "1");

        run.answer("a", "2");
        assertThat(run.verdict).isEqualTo(Verdict.REPEATED);
        run.answer("z", "2");
        assertThat(run.verdict).isEqualTo(Verdict.UNKNOWN);
        run.after(1000);
        run.answer("b", "2");
        assertThat(run.verdict).isEqualTo(Verdict.LATE);
        assertThat(run.statuses()).isEqualTo("succeeded timed_out");
        assertThat(run.told()).containsEntry("a", "1");
    }

    @Test
    void aTimeoutSaysIfNoInstanceWasAlive() {
        run.calls("a look");
        assertThat(run.after(999)).isEmpty();
        run.now++;

        assertThat(run.on(new Event.TimePassed(run.now, Set.of("shop")))).isEqualTo("ask");
        assertThat(run.told().get("a")).contains("1000 ms", "No instance of the service 'shop' is alive");
    }

    @Test
    void onlyOneDeliveryGetsTheClaim() {
        run.calls("a pay");
        List<Boolean> granted = new ArrayList<>();
        for (String claim : List.of("first", "second", "first")) {
            run.on(new Event.Claimed("a", claim));
            granted.add(run.verdict.stands());
        }
        assertThat(granted).containsExactly(true, false, true);
    }

    @Test
    void aCallPastItsDeadlineCannotBeClaimed() {
        run.calls("a pay");
        run.now += 1000;
        run.on(new Event.Claimed("a", "late"));
        assertThat(run.verdict.stands()).isFalse();
    }

    @Test
    void aClaimedCallIsNeverSentAgainAndSilenceMakesItUnknown() {
        run.calls("a pay", "b pay", "c pay");
        run.on(new Event.Claimed("a", "w"));
        run.on(new Event.Claimed("c", "w"));

        assertThat(run.on(new Event.Recovered())).isEqualTo("send b");
        run.failForNow("c");
        assertThat(run.after(1000)).isEqualTo("ask");
        assertThat(run.statuses()).isEqualTo("unknown timed_out failed");
        assertThat(run.told().get("a")).contains("unknown whether it happened");
    }

    @Test
    void cancellingClosesEveryOpenCall() {
        run.calls("a pay", "b look", "c look");
        run.on(new Event.Claimed("a", "w"));
        run.answer("c", "1");

        assertThat(run.on(new Event.Cancelled())).isEmpty();
        assertThat(run.statuses()).isEqualTo("unknown cancelled succeeded");
        assertThat(run.told()).containsOnlyKeys("a", "b", "c");
    }

    @Test
    void aRetryableErrorBacksOffInsideTheDeadline() {
        run.calls("a look");
        for (long backoff : List.of(100L, 200L, 400L)) {
            assertThat(run.failForNow("a")).isEmpty();
            assertThat(run.failForNow("a")).isEmpty();
            assertThat(run.after(backoff - 1)).isEmpty();
            assertThat(run.after(1)).isEqualTo("send a");
        }
        assertThat(run.failForNow("a")).isEqualTo("ask");
        assertThat(run.call("a").error()).isEqualTo("Busy.");
    }

    @Test
    void attemptsAreLimited() {
        run.calls("a slow");
        while (run.call("a").isOpen()) {
            run.failForNow("a");
            run.after(5000);
        }
        assertThat(run.commands).filteredOn(Command.SendCall.class::isInstance).hasSize(Results.MAX_ATTEMPTS);
        assertThat(run.statuses()).isEqualTo("failed");
    }
}
