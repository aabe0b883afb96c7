package dev.toolbus.agent.model.messages;

import static dev.toolbus.agent.model.Samples.events;
import static dev.toolbus.agent.model.Samples.json;
import static dev.toolbus.agent.model.Samples.request;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.model.Fault;
import dev.toolbus.agent.model.Heard;
import dev.toolbus.agent.model.ModelProtocol;
import dev.toolbus.agent.model.Reading;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.agent.model.ToolFormat;
import dev.toolbus.agent.model.wire.Dialect;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnthropicMessagesTest {
    private static final String THINKS_AND_CALLS = events("""
            {'type': 'message_start', 'message': {'content': [], 'usage': {'input_tokens': 5, 'cache_read_input_tokens': 90, 'cache_creation_input_tokens': 10, 'output_tokens': 1}}}
            {'type': 'content_block_start', 'index': 0, 'content_block': {'type': 'thinking', 'thinking': '', 'signature': ''}}
            {'type': 'content_block_delta', 'index': 0, 'delta': {'type': 'thinking_delta', 'thinking': 'Hm.'}}
            {'type': 'content_block_delta', 'index': 0, 'delta': {'type': 'signature_delta', 'signature': 'signed'}}
            {'type': 'content_block_start', 'index': 1, 'content_block': {'type': 'text', 'text': ''}}
            {'type': 'content_block_delta', 'index': 1, 'delta': {'type': 'text_delta', 'text': 'Ein Blick…'}}
            {'type': 'content_block_start', 'index': 2, 'content_block': {'type': 'redacted_thinking', 'data': 'sealed'}}
            {'type': 'content_block_start', 'index': 3, 'content_block': {'type': 'tool_use', 'id': 'toolu_1', 'name': 'order', 'input': {}}}
            {'type': 'content_block_delta', 'index': 3, 'delta': {'type': 'input_json_delta', 'partial_json': '{\\'quantity\\': '}}
            {'type': 'content_block_delta', 'index': 3, 'delta': {'type': 'input_json_delta', 'partial_json': '2}'}}
            {'type': 'message_delta', 'delta': {'stop_reason': 'tool_use'}, 'usage': {'input_tokens': null, 'output_tokens': 30}}
            {'type': 'message_stop'}""");

    private final ModelProtocol.Codec codec = codec("here");
    private final Heard heard = new Heard();

    @Test
    void aStreamIsHeardAndItsThinkingGoesBackInItsPlace() {
        Reply reply = reply(THINKS_AND_CALLS);
        ModelRequest next =
                request(new Message.User("Two."), said(reply), new Message.ToolResult("toolu_1", "order", "Placed"));

        assertThat(heard.text).hasToString("Ein Blick…");
        assertThat(heard.calls).containsExactly("order {\"quantity\": 2}");
        assertThat(reply.tokens()).isEqualTo(new Reply.TokenCounts(105, 90, 10, 30));
        assertThat(write(next).at("/messages/1")).isEqualTo(json("""
                {'role': 'assistant', 'content': [{'type': 'thinking', 'thinking': 'Hm.', 'signature': 'signed'},
                  {'type': 'text', 'text': 'Ein Blick…'}, {'type': 'redacted_thinking', 'data': 'sealed'},
                  {'type': 'tool_use', 'id': 'toolu_1', 'name': 'order', 'input': {'quantity': 2}}]}"""));
        assertThat(new String(codec("elsewhere").write(next), UTF_8))
                .contains("toolu_1")
                .doesNotContain("signed", "sealed");
    }

    @ParameterizedTest
    @CsvSource({
        "end_turn, COMPLETE, 1",
        "max_tokens, LENGTH, 0",
        "model_context_window_exceeded, LENGTH, 0",
        "refusal, CONTENT_FILTER, 0"
    })
    void aCallIsRunOnlyIfTheReplyFinished(String reason, Reply.Finish finish, long runnable) {
        Reply reply = reply(json("{'type': 'message', 'stop_reason': '" + reason
                        + "', 'content': [{'type': 'tool_use', 'id': 'a', 'name': 'write', 'input': {}}]}")
                .toString());

        assertThat(reply.finish()).isEqualTo(finish);
        assertThat(reply.calls().stream().filter(call -> call.problem() == null).count())
                .isEqualTo(runnable);
    }

    @Test
    void halfACallInTheTextOfAReplyThatWasCutOffIsText() {
        String text = "I will order.\n<tool_call>{\"name\": \"order\", \"argu";

        Reply reply = reply(json("{'stop_reason': 'max_tokens'}")
                .set(
                        "content",
                        Json.MAPPER
                                .createArrayNode()
                                .add(json("{'type': 'text'}").put("text", text)))
                .toString());

        assertThat(reply)
                .extracting(Reply::text, Reply::calls, Reply::finish)
                .containsExactly(text, List.of(), Reply.Finish.LENGTH);
        assertThat(heard.text).hasToString(reply.text());
    }

    @Test
    void aStreamThatBreaksOffIsNoReply() {
        String begun = THINKS_AND_CALLS.substring(0, THINKS_AND_CALLS.indexOf("data: {\"type\": \"message_delta"));
        for (String end : List.of(
                "",
                "data: [DONE]\n\n",
                events("{'type': 'error', 'error': {'type': 'overloaded_error', 'message': 'Busy'}}"))) {
            assertThat(Samples.read(codec, request(), begun + end, () -> 100, new Heard()))
                    .isInstanceOfSatisfying(
                            Fault.class, fault -> assertThat(fault.kind()).isEqualTo(Fault.Kind.PASSING));
        }
    }

    @Test
    void anotherModelsStepAndParametersAreWrittenInThisProtocolsWords() {
        Message.Assistant calls = new Message.Assistant(
                " ",
                List.of(
                        new Message.Call("functions.menu:0", "menu", Json.object(), null),
                        new Message.Call("b", "no such", Json.object(), null)),
                json("{'there': {'reasoning_content': 'Hm.'}}"));
        JsonNode body = write(
                Samples.with(
                        request(
                                new Message.User("Go."),
                                calls,
                                new Message.ToolResult("functions.menu:0", "menu", ""),
                                new Message.ToolResult(
                                        "b", "no such", "{\"status\":\"invalid\",\"error\":\"Unknown\"}")),
                        ToolChoice.REQUIRED,
                        "{'max_completion_tokens': 9, 'stop': 'END', 'parallel_tool_calls': false, 'reasoning_effort': 'low', 'cache_control': null}"));

        assertThat(body.at("/messages/1/content/0/id").asText())
                .matches("[a-z0-9]{9}")
                .isEqualTo(body.at("/messages/2/content/0/tool_use_id").asText());
        assertThat(body.at("/messages/2/content"))
                .map(block -> block.path("is_error").asBoolean())
                .containsExactly(false, true);
        assertThat(body.toString()).doesNotContain("Hm.", "cache_control");
        assertThat(((ObjectNode) body).<JsonNode>without(List.of("messages", "tools")))
                .isEqualTo(json("""
                {'model': 'm', 'stream': true, 'max_tokens': 9, 'stop_sequences': ['END'], 'output_config': {'effort': 'low'},
                 'tool_choice': {'type': 'any', 'disable_parallel_tool_use': true}}"""));
    }

    @Test
    void atMostFourPlacesAreMarkedForTheCache() {
        List<Message> messages =
                new ArrayList<>(List.of(new Message.Instructions("Be brief."), new Message.User("Go.")));
        for (int step = 0; step < 6; step++) {
            messages.add(new Message.Assistant(
                    "", List.of(new Message.Call("c" + step, "menu", Json.object(), null)), null));
            messages.add(new Message.ToolResult("c" + step, "menu", step < 2 ? ContextWindow.LEFT_OUT : "Soup"));
        }

        assertThat(write(request(messages, Samples.TOOLS)).findParents("cache_control"))
                .map(block ->
                        block.path("tool_use_id").asText(block.path("text").asText()))
                .containsExactly("Be brief.", "c1", "c4", "c5");
    }

    @Test
    void anOutputSchemaIsSentClosedOrNotAtAll() {
        String bounded =
                "{'type': 'object', 'required': ['n'], 'properties': {'n': {'type': 'array', 'items': {'type': 'integer', 'minimum': 1}}}}";

        assertThat(write(Samples.typed(request(), bounded)).at("/output_config/format/schema"))
                .isEqualTo(json("""
                {'type': 'object', 'required': ['n'], 'additionalProperties': false, 'properties': {'n': {'type': 'array', 'items': {'type': 'integer'}}}}"""));
        assertThat(write(Samples.typed(request(), "{'type': 'object', 'properties': {'any': {'type': 'object'}}}"))
                        .has("output_config"))
                .isFalse();
    }

    @Test
    void thinkingIsLeftOutOfATurnThatAnotherModelBegan() {
        ModelRequest request =
                Samples.with(request(), ToolChoice.AUTO, "{'thinking': {'type': 'enabled', 'budget_tokens': 10000}}");
        assertThat(write(request).path("max_tokens").asInt()).isEqualTo(10_000 + MessagesRequest.DEFAULT_MAX_TOKENS);

        assertThat(codec.adaptTo(
                        "messages.1.content.0.type: Expected `thinking` or `redacted_thinking`, but found `tool_use`.",
                        request))
                .isTrue();
        assertThat(write(request).has("thinking")).isFalse();
    }

    private static ModelProtocol.Codec codec(String origin) {
        return new AnthropicMessages()
                .codecsFrom(Dialect.of("m", origin, ToolFormat.NATIVE))
                .get();
    }

    private Reply reply(String body) {
        Reading whole = Samples.read(codec, request(), body, () -> body.length() * 4, heard);
        assertThat(Samples.read(codec, request(), body, () -> 7, new Heard())).isEqualTo(whole);
        assertThat(whole).isInstanceOf(Reading.Understood.class);
        return ((Reading.Understood) whole).reply();
    }

    private static Message.Assistant said(Reply reply) {
        return new Message.Assistant(
                reply.text(),
                reply.calls().stream()
                        .map(call -> new Message.Call(call.id(), call.name(), call.arguments(), call.echo()))
                        .toList(),
                reply.echo());
    }

    private JsonNode write(ModelRequest request) {
        return Json.restore(new String(codec.write(request), UTF_8), JsonNode.class);
    }
}
