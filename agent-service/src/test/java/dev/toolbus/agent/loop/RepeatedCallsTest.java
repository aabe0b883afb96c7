package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.state.Call;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepeatedCallsTest {
    private final Script run = new Script("""
            {limits: {max_steps: 25, repeated_steps: 25},
             tools: [{alias: 'order', effect: 'idempotent'}, {alias: 'book', effect: 'idempotent'}, {alias: 'pay', effect: 'unsafe'},
                     {alias: 'look'}]}""");

    @ParameterizedTest(name = "{0} after a timeout has the key of {1}")
    @CsvSource(delimiter = '|', textBlock = """
            b order {n: 2, what: 'tea'}   | a
            b order {what: 'tea', n: 2.0} | a
            b order {n: 3, what: 'tea'}   | b
            b book {n: 2, what: 'tea'}    | b
            """)
    void onlyTheSameCallKeepsTheKey(String repeat, String key) {
        run.calls("a order {n: 2, what: 'tea'}");
        run.after(1000);

        assertThat(run.calls(repeat)).isEqualTo("send b");
        assertThat(run.call("b").keyId()).isEqualTo(key);
        assertThat(run.replayed.call("b").orElseThrow().keyId()).isEqualTo(key);
    }

    @Test
    void theKeyIsKeptThroughRetriesAndFailuresUntilACallWithItSucceeds() {
        run.calls("a order");
        run.after(1000);
        run.calls("b order");
        run.failForNow("b");
        assertThat(run.after(100)).isEqualTo("send b");
        run.after(1000);
        run.calls("c order");
        run.fail("c");
        run.calls("d order");
        run.answer("d", "1");
        run.calls("e order");

        assertThat(Stream.of("b", "c", "d", "e").map(id -> run.call(id).keyId()))
                .containsExactly("a", "a", "a", "e");
    }

    @Test
    void twoIdenticalCallsInAStepNeverShareAKey() {
        run.calls("a order", "b order");
        run.after(1000);
        run.calls("c order", "d order", "e order");

        assertThat(run.state.latestCalls()).extracting(Call::keyId).containsExactly("a", "b", "e");
    }

    @Test
    void theLateResultOfTheFirstCallAnswersItsRepeat() {
        run.calls("a order");
        run.after(1000);
        run.calls("b order");

        run.failForNow("a");
        assertThat(run.verdict).isEqualTo(Verdict.LATE);
        assertThat(run.answer("a", "'placed'")).isEqualTo("ask");
        assertThat(run.told()).containsEntry("b", "placed");
        assertThat(run.call("a").status()).isEqualTo(CallStatus.TIMED_OUT);
    }

    @Test
    void aCallOfUnknownOutcomeIsNotRepeated() {
        run.calls("a pay {sum: 5}", "b pay {sum: 6}");
        run.on(new Event.Claimed("a", "worker"));
        run.after(1000);

        assertThat(run.calls("c pay {sum: 5}", "d pay {sum: 6}", "e look {sum: 5}"))
                .isEqualTo("send d e");
        assertThat(run.call("c").status()).isEqualTo(CallStatus.INVALID);
        assertThat(run.call("c").error()).contains("call a was the same", "Check", "ask the user");
    }
}
