package dev.toolbus.agent.model.chatcompletions;

import static dev.toolbus.agent.model.Samples.STOP;
import static dev.toolbus.agent.model.Samples.event;
import static dev.toolbus.agent.model.Samples.json;
import static dev.toolbus.agent.model.Samples.textEvent;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.model.Fault;
import dev.toolbus.agent.model.Heard;
import dev.toolbus.agent.model.Reading;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.agent.model.ToolFormat;
import dev.toolbus.agent.model.wire.ReplyAssembler;
import dev.toolbus.agent.model.wire.ReplyReader;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ReplyReaderTest {
    private static final String CHUNK = "{'choices': [{'delta': {'content': 'Żółć 🍕'}}]}";
    private static final String LAST = "{'choices': [{'delta': {}, 'finish_reason': 'stop'}]}";
    private static final String MENU = event(json("{'tool_calls': [{'id': 'a', 'function': {'name': 'menu'}}]}"));

    static List<String> framings() {
        return List.of(
                "\uFEFFdata: " + CHUNK + "\r\n\r\ndata: [DONE]\r\n\r\n",
                "data:" + CHUNK + "\r\rdata:" + LAST,
                ": hello\nretry: 5\nid: 1\nevent: message\ndata: " + CHUNK.replace("[", "\r\ndata: [")
                        + "\n\ndata: [DONE]",
                "event: ping\ndata: {\n\ndata: alive\n\ndata:\n\ndata: " + CHUNK + "\ndata: " + LAST + "\n",
                "data: " + CHUNK + "\n\ndata: [DONE]\n\ndata: {'error': 'too late'}\n\n",
                "\n \n" + CHUNK.replace("delta", "message"),
                "data: " + CHUNK.replace("delta", "message") + "\n\ndata: [DONE]\n\n",
                CHUNK + "\n" + LAST,
                "[" + CHUNK + ", {'speed': NaN}, " + LAST + "]",
                "{'error': null, 'choices': [{'message': {'content': [{'type': 'thinking', 'text': 'Hm.'},"
                        + " {'type': 'text', 'text': 'Żółć '}, {'type': 'text', 'text': '🍕'}]}}]}",
                "{'choices': [{'message': {'content': null, 'refusal': 'Żółć 🍕'}}]}");
    }

    @ParameterizedTest
    @MethodSource("framings")
    void readsEveryFramingByteByByte(String body) {
        Reading reading = Readings.read(Samples.request(), body.replace('\'', '"'), () -> 1, new Heard());

        assertThat(Readings.reply(reading).text()).isEqualTo("Żółć 🍕");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            ''                                                    ¦ an empty body
            <html>Please log in</html>                            ¦ Please log in
            {"choices": []}                                       ¦ sent no reply in its protocol
            {"choices": [{"message": {"content": "Hel             ¦ broken or cut off
            data: {"choices": [{"delta": {"content": "Hel"}}]}    ¦ in the middle of the reply
            error: {"code": 500, "message": "slot is gone"}       ¦ slot is gone
            {"object": "error", "message": "engine is dead"}      ¦ engine is dead
            """)
    void saysWhatCameInsteadOfAReply(String body, String expected) {
        assertThat(((Fault) Readings.read(body)).what()).contains(expected);
    }

    @Test
    void keepsReasoningAndSignaturesForTheirOrigin() {
        Reply reply = Readings.reply(Readings.read(event(json(
                        "{'reasoning_content': 'a', 'reasoning_details': [{'type': 'reasoning.text', 'text': 'a'}]}"))
                + event(
                        json(
                                "{'reasoning_content': 'b', 'reasoning_details': [{'type': 'reasoning.text', 'text': 'b', 'signature': 's'}]}"))
                + event(json("{'reasoning_details': [{'type': 'reasoning.encrypted', 'data': 'x'}]}"))
                + MENU
                + event(json("{'tool_calls': [{'extra_content': {'google': {'thought_signature': 't'}}}]}"))
                + STOP));

        assertThat(reply.text()).isEmpty();
        assertThat(reply.echo()).isEqualTo(json("""
                {'here': {'reasoning_content': 'ab', 'reasoning_details': [
                  {'type': 'reasoning.text', 'text': 'ab', 'signature': 's'}, {'type': 'reasoning.encrypted', 'data': 'x'}]}}"""));
        assertThat(reply.calls().get(0).echo())
                .isEqualTo(json("{'here': {'extra_content': {'google': {'thought_signature': 't'}}}}"));
    }

    @Test
    void countsReasoningThatOnlyTheTotalHolds() {
        String usage =
                "data: " + json("{'usage': {'prompt_tokens': 35, 'completion_tokens': 12, 'total_tokens': 109}}");
        Reply reply = Readings.reply(Readings.read(textEvent("Hi") + usage + "\n\n" + STOP));

        assertThat(List.of(reply.tokens().input(), reply.tokens().output())).containsExactly(35L, 74L);
    }

    @Test
    void aCallThatIsAlsoLeftAsTextRunsOnce() {
        Reply reply = Readings.reply(Readings.read(textEvent("<function=menu></function>") + MENU + STOP));

        assertThat(Readings.calls(reply)).containsExactly("menu {}");
        assertThat(reply.text()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"menu, {}, menu {}", "menu, '', broken menu", "write, {}, broken write"})
    void emptyArgumentsAtTheTokenLimitRunOnlyWhereNoneCanBeMissing(String tool, String arguments, String expected) {
        String call = event(
                json("{'tool_calls': [{'function': {'name': '%s', 'arguments': '%s'}}]}".formatted(tool, arguments)));

        assertThat(Readings.calls(Readings.reply(Readings.read(call + STOP.replace("stop", "length")))))
                .containsExactly(expected);
    }

    @Test
    void aCallMadeAgainstToolChoiceNoneIsRefused() {
        ModelRequest request = Samples.with(Samples.request(), ToolChoice.NONE, "{}");
        Reply reply = Readings.reply(Readings.read(request, MENU + STOP, Readings.WHOLE, new Heard()));

        assertThat(Readings.calls(reply)).containsExactly("broken menu");
    }

    @Test
    void refusesAReplyPastTheLimits() {
        String tooManyCalls = textEvent("<function=menu></function>".repeat(ReplyAssembler.MAX_CALLS + 1)) + STOP;

        assertThat(((Fault) Readings.read(tooManyCalls)).what()).contains("more than 512 calls");
        assertThat(Readings.read(textEvent("a".repeat(ReplyAssembler.MAX_CHARACTERS + 1)) + STOP))
                .isEqualTo(ReplyAssembler.TOO_LONG);
        assertThat(Readings.read("data: " + "a".repeat(ReplyReader.MAX_DOCUMENT_BYTES)))
                .isEqualTo(ReplyAssembler.TOO_LONG);
    }

    @ParameterizedTest
    @CsvSource({
        "stop, COMPLETE",
        "tool_calls, COMPLETE",
        "eos_token, COMPLETE",
        "length, LENGTH",
        "MAX_TOKENS, LENGTH",
        "model_length, LENGTH",
        "token_limit, LENGTH",
        "model_context_window_exceeded, LENGTH",
        "content_filter, CONTENT_FILTER",
        "'content_filter: PROHIBITED_CONTENT', CONTENT_FILTER",
        "SAFETY, CONTENT_FILTER",
        "guardrail_intervened, CONTENT_FILTER",
        "sensitive, CONTENT_FILTER"
    })
    void readsEachProvidersFinishReason(String reason, Reply.Finish finish) {
        Reply reply = Readings.reply(Readings.read(textEvent("Half") + STOP.replace("stop", reason)));

        assertThat(reply.finish()).isEqualTo(finish);
        assertThat(reply.text()).isEqualTo("Half");
    }

    @Test
    void aRefusalIsFilteredAndNoneOfItsCallsRuns() {
        Reply reply = Readings.reply(Readings.read(Samples.events("""
        {'choices': [{'delta': {'refusal': 'No.', 'tool_calls': [{'function': {'name': 'menu', 'arguments': '{}'}}]}}]}
        {'usage': {'prompt_tokens': 9, 'completion_tokens': 2, 'prompt_tokens_details': {'cached_tokens': 7}}}""") + STOP));

        assertThat(reply)
                .isEqualTo(new Reply(
                        "No.", List.of(), null, Reply.Finish.CONTENT_FILTER, null, new Reply.TokenCounts(9, 7, 0, 2)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '~', textBlock = """
    Ordered: ```json {"name": "order", "arguments": {"sku": "a"}}``` ¦ order
    I will run `weather(city="Oslo")` now.                          ¦ weather
    For example, `<function=menu>{}</function>` lists it.           ¦ menu
    Your order (number 7) is placed, and the weather is fine.       ¦
    Here is `{"name": "Ola"}`, from print(x).                       ¦
    """)
    void withToolsInThePromptACallThatIsNotRunIsPointedOut(String text, String tool) {
        String body = textEvent(text) + STOP;

        assertThat(Readings.reply(Samples.read(
                                Readings.codec(ToolFormat.HERMES),
                                Samples.request(),
                                body,
                                Readings.WHOLE,
                                new Heard()))
                        .unsentCall())
                .isEqualTo(tool);
        assertThat(Readings.reply(Readings.read(body)).unsentCall()).isNull();
    }
}
