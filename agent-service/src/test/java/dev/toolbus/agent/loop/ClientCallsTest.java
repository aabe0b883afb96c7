package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.state.ResultText;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientCallsTest {
    private static final String AGENT = """
            {tools: [{alias: 'look'}, {alias: 'sum', exits: true},
                     {alias: 'draw', exits: true, target: {type: 'client'}, parameters: {maxProperties: 0}}]}""";

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # calls               | sent   | exit reason
            a draw                |        | tool:draw
            a draw, b draw        |        | tool:draw
            a look, b draw        | send a | tool:draw
            a sum, b draw         | send a | tool:draw
            a draw {x: 1}         | ask    |
            a draw, b draw {x: 1} | ask    |
            """)
    void aRunHandsOverOnceItsOwnCallsHaveEndedAndTheClientsAreValid(String calls, String sent, String reason) {
        Script run = new Script(AGENT);
        assertThat(run.calls(calls.split(", ", -1))).isEqualTo(sent == null ? "" : sent);
        if ("send a".equals(sent)) {
            assertThat(run.state.hasEnded()).isFalse();
            run.answer("a", "1");
        }
        assertThat(run.state.ending()).isEqualTo(reason == null ? null : Ending.completed(reason, null));
    }

    @Test
    void aCallThatWasNotHandedOverIsNotReportedAsDone() {
        Script run = new Script(AGENT);
        run.calls("a draw", "b draw {x: 1}");
        assertThat(run.told()).containsEntry("a", ResultText.NOT_RUN_HERE);
    }

    @Test
    void theOutputIsWhatTheModelSaidBesideTheCall() {
        Script run = new Script(AGENT);
        ProposedCall call = new ProposedCall("a", "draw", Script.json("{}"), null, null);
        run.on(Script.replied(run.state.ask(), "Drawing.", List.of(call), null, 10, 5));
        assertThat(run.state.ending()).isEqualTo(Ending.completed("tool:draw", "Drawing."));
    }
}
