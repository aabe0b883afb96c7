package dev.toolbus.agent.loop;

import static dev.toolbus.agent.loop.Script.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.journal.Usage;
import dev.toolbus.agent.loop.state.Milestone;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AnswersTest {
    private static final String SCHEMA =
            "output_schema: {type: 'object', required: ['n'], properties: {n: {type: 'integer'}}}";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"n\": 1}",
                " {\"n\": 1}\n",
                "```json\n{\"n\": 1}\n```",
                "Here it is:\n```\n{\"n\": 1}\n```\nEnjoy."
            })
    void anAnswerThatFitsIsTheResult(String text) {
        Script run = new Script("{" + SCHEMA + "}");
        run.says(text);

        assertThat(run.replayed.ending())
                .isEqualTo(new Ending(RunStatus.COMPLETED, "text", text, null, json("{n: 1}")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "One.",
                "{\"n\": \"1\"}",
                "{\"n\": 1} {\"n\": 2}",
                "{\"n\": 1, \"n\": 2}",
                "{\"n\": 1",
                "```\n```",
                "null",
                "```{\"n\": 1}``` or ```{\"n\": 2}```"
            })
    void aMisfitGoesBackAFewTimesAndThenFailsTheRun(String text) {
        Script run = new Script("{" + SCHEMA + "}");
        for (int i = 0; i < Answers.MAX_CORRECTIONS; i++) {
            assertThat(run.says(text)).isEqualTo("ask");
        }
        run.says(text);

        assertThat(run.state.status()).isEqualTo(RunStatus.FAILED);
        assertThat(run.state.ending().error()).contains("output_schema");
        assertThat(run.state.ending().result()).isNull();
    }

    @Test
    void theModelIsToldOfAMisfitButTheConversationKeepsOnlyTheAnswer() {
        Script run = new Script("{" + SCHEMA + "}");
        run.says("{}");
        List<Message> prompt = Prompt.of(run.replayed, List.of(), 1000, 1000);
        run.says("{\"n\": 1}");

        assertThat(prompt)
                .map(message -> message.getClass().getSimpleName())
                .containsExactly("Instructions", "User", "Assistant", "Note");
        assertThat(prompt.get(0).text()).contains("\"required\":[\"n\"]");
        assertThat(prompt.get(3).text()).contains("does not fit", "'n'");
        assertThat(run.state.messages()).map(Message::text).containsExactly("Go.", "{\"n\": 1}");
        assertThat(run.state.milestones())
                .filteredOn(Milestone.Withdrawn.class::isInstance)
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"'{n: 1}', COMPLETED", "'{n: true}', FAILED"})
    void anExitToolsOutputMustFitToo(String output, RunStatus status) {
        Script run = new Script("{" + SCHEMA + ", tools: [{alias: 'finish', exits: true}]}");
        run.calls("a finish");
        run.answer("a", output);

        assertThat(run.state.status()).isEqualTo(status);
        assertThat(run.state.ending().result()).isEqualTo(status == RunStatus.FAILED ? null : json(output));
    }

    @ParameterizedTest
    @CsvSource({
        "LENGTH, length, Half",
        "LENGTH, length,",
        "CONTENT_FILTER, content_filter, Half",
        "CONTENT_FILTER, content_filter,"
    })
    void aReplyThatDidNotFinishEndsTheRunAtOnceAndSaysSo(Reply.Finish finish, String reason, String text) {
        Script plain = new Script("{}");
        Script typed = new Script("{" + SCHEMA + "}");
        List.of(plain, typed).forEach(run -> run.stops(text == null ? "" : text, finish, null));

        assertThat(plain.state.ending()).isEqualTo(Ending.completed(reason, text));
        assertThat(typed.state.ending())
                .extracting(Ending::status, Ending::exitReason, Ending::output)
                .containsExactly(RunStatus.FAILED, reason, text);
    }

    @Test
    void whatLooksLikeACallIsAskedAboutOnceForEachAnswer() {
        Script run = new Script("{tools: [{alias: 'order'}]}");

        assertThat(run.stops("Placed: order()", Reply.Finish.COMPLETE, "order")).isEqualTo("ask");
        assertThat(Prompt.of(run.state, List.of(), 1000, 1000).get(2).text()).contains("order", "no call was made");
        run.calls("a order");
        run.answer("a", "1");
        assertThat(run.stops("I ran order()", Reply.Finish.COMPLETE, "order")).isEqualTo("ask");
        run.stops("I ran order()", Reply.Finish.COMPLETE, "order");

        assertThat(run.state.ending()).isEqualTo(Ending.completed("text", "I ran order()"));
    }

    @Test
    void aParentGetsItsChildsResultAndHearsOfOneThatWasCutOff() {
        Script parent = new Script("{tools: [{alias: 'helper', target: {type: 'agent', team: 't', agent: 'h'}}]}");
        parent.calls("a helper");
        parent.on(new Event.ChildReported(
                "a",
                1,
                List.of(),
                new Ending(RunStatus.COMPLETED, "text", "fenced", null, json("{n: 1}")),
                Usage.NONE));
        parent.calls("b helper");
        parent.on(new Event.ChildReported("b", 1, List.of(), Ending.completed("length", "Half"), Usage.NONE));

        assertThat(parent.call("a").output()).isEqualTo(json("{n: 1}"));
        assertThat(parent.call("b").status()).isEqualTo(CallStatus.FAILED);
        assertThat(parent.told().get("b")).contains("length");
    }
}
