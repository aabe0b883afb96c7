package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.RunStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExitRulesTest {
    private static final String TOOLS =
            "tools: [{alias: 'look'}, {alias: 'sum', exits: true}, {alias: 'pay', approval: true}]";

    /** Results arrive last call first. A call's output is its id, and "!" marks the ones that fail. */
    @ParameterizedTest(name = "{0} {1}")
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            # agent                                      | calls                 | status    | exit reason      | output
                                                         | a look                | RUNNING   |                  |
                                                         | a look, b sum         | COMPLETED | tool:sum         | b
                                                         | a sum, b sum          | COMPLETED | tool:sum         | a
                                                         | !a look, b sum        | COMPLETED | tool:sum         | b
                                                         | a sum, !b sum         | RUNNING   |                  |
            fail_on_tool_error: true                     | a sum, !b look        | FAILED    |                  |
            fail_on_tool_error: true                     | a look                | RUNNING   |                  |
            limits: {max_steps: 1}                       | a look, b look        | COMPLETED | max_steps        |
            limits: {max_steps: 1}                       | a sum                 | COMPLETED | tool:sum         | a
            limits: {max_steps: 9, max_total_tokens: 15} | a look                | COMPLETED | max_total_tokens |
            limits: {max_steps: 9, max_total_tokens: 16} | a look                | RUNNING   |                  |
            """)
    void aStepEnds(String agent, String calls, RunStatus status, String reason, String output) {
        Script run = new Script("{%s%s}".formatted(TOOLS, agent == null ? "" : ", " + agent));
        String[] made = calls.split(", ", -1);
        run.calls(calls.replace("!", "").split(", ", -1));
        String last = "";
        for (int i = made.length - 1; i >= 0; i--) {
            assertThat(run.state.hasEnded()).isFalse();
            String id = made[i].replace("!", "").substring(0, 1);
            last = made[i].startsWith("!") ? run.fail(id) : run.answer(id, "'" + id + "'");
        }

        assertThat(run.state.status()).isEqualTo(status);
        assertThat(last).isEqualTo(status == RunStatus.RUNNING ? "ask" : "");
        if (status == RunStatus.COMPLETED) {
            assertThat(run.state.ending()).isEqualTo(Ending.completed(reason, output));
        }
    }

    @Test
    void textEndsARunWhateverItsExitTools() {
        Script run = new Script("{%s}".formatted(TOOLS));
        run.says("No need.");
        assertThat(run.state.ending()).isEqualTo(Ending.completed("text", "No need."));
    }

    @Test
    void aFatalErrorWaitsForCallsThatAreOutAndSendsNoMore() {
        Script run = new Script("{%s, fail_on_tool_error: true}".formatted(TOOLS));
        run.calls("a look", "b look", "c pay");
        run.fail("a");
        assertThat(run.statuses()).isEqualTo("failed pending cancelled");
        run.answer("b", "1");
        assertThat(run.state.ending().error()).contains("look", "Out of dough.");
    }

    @Test
    void theSameCallsWithTheSameResultsStopTheRun() {
        Script run = new Script("{%s}".formatted(TOOLS));
        String[] results = {"1", "1", "1", "1", "2", "2", "2", "2", "2"};
        for (int step = 0; step < results.length; step++) {
            assertThat(run.state.hasEnded()).isFalse();
            run.calls("c" + step + " look {page: 1}");
            run.answer("c" + step, results[step]);
        }
        assertThat(run.state.ending().exitReason()).isEqualTo("repeating");
    }

    @Test
    void theRunsTimeoutCutsShortTheModelAndTheTools() {
        String agent = "{%s, limits: {max_steps: 9, timeout_ms: 500}}".formatted(TOOLS);
        Script asking = new Script(agent);
        asking.after(500);
        assertThat(asking.state.ending()).isEqualTo(Ending.completed("timeout", null));

        Script calling = new Script(agent);
        calling.calls("a look");
        assertThat(Deadlines.next(calling.state)).isEqualTo(calling.now + 500);
        assertThat(calling.after(500)).isEmpty();
        assertThat(calling.statuses()).isEqualTo("timed_out");
        assertThat(calling.state.ending().exitReason()).isEqualTo("timeout");
    }
}
