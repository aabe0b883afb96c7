package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.journal.Usage;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LoopTest {
    private final Script run = new Script("""
            {tools: [{alias: 'menu'},
                     {alias: 'order', parameters: {type: 'object', required: ['size'], properties: {size: {type: 'integer'}}}}]}""");

    @Test
    void asksSendsAndAnswers() {
        assertThat(run.first).isEqualTo("ask");
        assertThat(run.calls("a menu", "b order {size: 3}")).isEqualTo("send a b");
        assertThat(run.answer("b", "'placed'")).isEmpty();
        assertThat(run.answer("a", "{items: 2}")).isEqualTo("ask");
        assertThat(run.says("Done.")).isEmpty();

        assertThat(run.state.ending()).isEqualTo(Ending.completed("text", "Done."));
        assertThat(run.state.messages().subList(2, 4))
                .containsExactly(
                        new Message.ToolResult("a", "menu", "{\"items\":2}"),
                        new Message.ToolResult("b", "order", "placed"));
        assertThat(run.state.usage()).isEqualTo(new Usage(20, 0, 10, null, 2, 0, 0));
    }

    @Test
    void aBadCallIsNotSentAndTheModelIsToldHowToMendIt() {
        assertThat(run.calls("a oder", "b order {size: 'big'}", "c order")).isEqualTo("ask");

        assertThat(run.statuses()).isEqualTo("invalid invalid invalid");
        assertThat(run.told().get("a")).contains("no tool named 'oder'", "menu, order");
        assertThat(run.told().get("b")).contains("size", "integer");
        assertThat(run.told().get("c")).contains("size", "required");
    }

    @Test
    void callsPastTheLimitOfAStepAreInvalid() {
        run.calls(IntStream.rangeClosed(0, Sending.MAX_CALLS_IN_A_STEP)
                .mapToObj(n -> "c" + n + " menu")
                .toArray(String[]::new));

        assertThat(run.call("c127").status()).isEqualTo(CallStatus.PENDING);
        assertThat(run.call("c128").error()).contains("at most 128");
    }

    @Test
    void anEmptyReplyIsAskedForAgainAndLeavesNoMessage() {
        assertThat(run.says(" ")).isEqualTo("ask");
        assertThat(run.state.messages()).containsExactly(new Message.User("Go."));
    }

    @Test
    void aForcedChoiceHoldsUntilTheModelHasSaidSomething() {
        Script forced = new Script("{tools: [{alias: 'menu'}]}", "{tool_choice: {mode: 'required'}}");
        forced.says("");
        assertThat(forced.state.toolChoice()).isEqualTo(ToolChoice.REQUIRED);
        forced.calls("a menu");
        forced.answer("a", "1");
        assertThat(forced.state.toolChoice()).isEqualTo(ToolChoice.AUTO);
    }

    @Test
    void afterRecoveryOnlyTheNewRequestsAnswerCounts() {
        int lost = run.state.ask();
        assertThat(run.on(new Event.Recovered())).isEqualTo("ask");

        run.on(Script.replied(lost, "Stale.", List.of(), null, 1, 1));
        assertThat(run.verdict).isEqualTo(Verdict.LATE);
        run.says("Fresh.");
        assertThat(run.state.ending().output()).isEqualTo("Fresh.");
    }

    @Test
    void aLaterTurnWaitsAndWakesItsFollowersWhenItEnds() {
        Script queued = new Script("{}", "{turn: 2}");
        assertThat(queued.first).isEqualTo("await turn");
        assertThat(queued.state.messages()).isEmpty();
        queued.on(new Event.Followed(new UUID(0, 3)));

        assertThat(queued.on(new Event.TurnCame())).isEqualTo("ask");
        assertThat(queued.on(new Event.TurnCame())).isEmpty();
        assertThat(queued.says("Hi.")).isEqualTo("wake next turn");
        assertThat(queued.on(new Event.Recovered())).isEqualTo("wake next turn");
    }

    @Test
    void aDirectCallNeedsNoModel() {
        String start = "{messages: [], direct_call: {id: 'a', name: 'menu', arguments: {}}}";
        Script direct = new Script("{tools: [{alias: 'menu'}]}", start);
        assertThat(direct.first).isEqualTo("send a");
        assertThat(direct.answer("a", "7")).isEmpty();
        assertThat(direct.state.ending()).isEqualTo(Ending.completed("tool:menu", "7"));
        assertThat(direct.state.usage().modelCalls()).isZero();
    }

    @Test
    void aLongResultIsCutForTheModelAndKeptWhole() {
        run.calls("a menu");
        run.answer("a", "'abc😀defg'");

        Message shown = Prompt.of(run.state, List.of(), 4, 100_000).get(2);
        assertThat(((Message.ToolResult) shown).text())
                .startsWith("abc\n[Truncated")
                .contains("9 characters");
        assertThat(run.told()).containsEntry("a", "abc😀defg");
    }
}
