package dev.toolbus.agent.model.responses;

import static dev.toolbus.agent.model.Samples.events;
import static dev.toolbus.agent.model.Samples.json;
import static dev.toolbus.agent.model.Samples.request;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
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
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenAiResponsesTest {
    private static final String BEGUN = events("""
            {'type': 'response.created', 'response': {'status': 'in_progress', 'output': []}}
            {'type': 'response.output_item.added', 'output_index': 0, 'item': {'type': 'reasoning', 'id': 'rs_1', 'encrypted_content': 'sea'}}
            {'type': 'response.output_item.done', 'output_index': 0, 'item': {'type': 'reasoning', 'id': 'rs_1', 'encrypted_content': 'sealed'}}
            {'type': 'response.output_text.delta', 'output_index': 1, 'delta': 'Ein '}
            {'type': 'response.output_item.done', 'output_index': 1, 'item': {'type': 'message', 'id': 'msg_1', 'phase': 'commentary', 'content': [{'type': 'output_text', 'text': 'Ein Blick…'}]}}
            {'type': 'response.output_item.added', 'output_index': 2, 'item': {'type': 'function_call', 'call_id': 'call_1', 'name': 'order', 'arguments': ''}}
            {'type': 'response.function_call_arguments.delta', 'output_index': 2, 'delta': '{\\'quantity\\': 2}'}
            {'type': 'response.output_item.done', 'output_index': 2, 'item': {'type': 'function_call', 'id': 'fc_1', 'call_id': 'call_1', 'name': 'order', 'arguments': '{\\'quantity\\': 2}'}}""");

    private final ModelProtocol.Codec codec = codec("here");
    private final Heard heard = new Heard();

    @Test
    void aStreamIsHeardAndItsReasoningGoesBackBeforeWhatFollowedIt() {
        Reply reply = reply(
                BEGUN
                        + events(
                                "{'type': 'response.completed', 'response': {'output': [], 'usage': {'input_tokens': 9, 'input_tokens_details': {'cached_tokens': 4}, 'output_tokens': 3}}}"));
        ModelRequest next = request(
                new Message.Instructions("Be brief."),
                new Message.User("Two."),
                said(reply),
                new Message.ToolResult("call_1", "order", "Placed"));

        assertThat(heard.text).hasToString("Ein Blick…");
        assertThat(heard.calls).containsExactly("order {\"quantity\": 2}");
        assertThat(reply.tokens()).isEqualTo(new Reply.TokenCounts(9, 4, 0, 3));
        assertThat(((ObjectNode) write(next)).<JsonNode>without(List.of("tools", "prompt_cache_key")))
                .isEqualTo(json("""
                {'model': 'm', 'stream': true, 'store': false, 'include': ['reasoning.encrypted_content'], 'instructions': 'Be brief.', 'input': [
                  {'role': 'user', 'content': 'Two.'},
                  {'type': 'reasoning', 'id': 'rs_1', 'summary': [], 'encrypted_content': 'sealed'},
                  {'type': 'message', 'id': 'msg_1', 'phase': 'commentary', 'role': 'assistant', 'status': 'completed',
                   'content': [{'type': 'output_text', 'text': 'Ein Blick…', 'annotations': []}]},
                  {'type': 'function_call', 'id': 'fc_1', 'call_id': 'call_1', 'name': 'order', 'arguments': '{\\'quantity\\':2}'},
                  {'type': 'function_call_output', 'call_id': 'call_1', 'output': 'Placed'}]}"""));
        assertThat(write(next).get("prompt_cache_key"))
                .isEqualTo(
                        write(next.withMessages(next.messages().subList(0, 2))).get("prompt_cache_key"));
        assertThat(new String(codec("elsewhere").write(next), UTF_8))
                .contains("call_1")
                .doesNotContain("sealed", "fc_1", "msg_1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""                                                                                        | PASSING
            [DONE]                                                                                    | PASSING
            {'type': 'error', 'code': 'server_error', 'message': 'Oops'}                              | PASSING
            {'type': 'error', 'error': {'code': 'insufficient_quota', 'message': 'Pay'}}              | QUOTA
            {'type': 'response.failed', 'response': {'error': {'code': 'context_length_exceeded'}}}   | OVERFLOW
            {'type': 'response.failed', 'response': {'error': null, 'instructions': 'credit balance'}} | PASSING
            """)
    void aStreamThatDoesNotCompleteIsNoReply(String end, Fault.Kind kind) {
        assertThat(((Fault) Samples.read(codec, request(), BEGUN + events(end), () -> 100, heard)).kind())
                .isEqualTo(kind);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'status': 'completed'                                                        | 'type': 'output_text', 'text': 'A' | COMPLETE
            'status': 'completed'                                                        | 'type': 'refusal', 'refusal': 'A'  | CONTENT_FILTER
            'status': 'incomplete', 'incomplete_details': {'reason': 'content_filter'}    | 'text': 'A'                        | CONTENT_FILTER
            'status': 'incomplete', 'incomplete_details': {'reason': 'max_output_tokens'} | 'text': 'A'                        | LENGTH
            'status': 'incomplete'                                                       | 'text': 'A'                        | LENGTH
            """)
    void saysWhyAReplyEnded(String status, String part, Reply.Finish finish) {
        Reply reply = reply(json("{" + status + ", 'output': [{'type': 'message', 'content': [{" + part + "}]}]}")
                .toString());

        assertThat(reply.finish()).isEqualTo(finish);
        assertThat(reply.text()).isEqualTo("A");
    }

    @Test
    void reasoningThatIsNeitherStoredNorEncryptedStaysBehindWithTheIdsThatNeedIt() {
        Reply reply = reply(json("""
                {'output': [{'type': 'reasoning', 'id': 'rs_1', 'summary': []}, {'type': 'function_call', 'id': 'fc_1', 'call_id': 'a', 'name': 'menu', 'arguments': '{}'}]}""").toString());

        assertThat(write(request(new Message.User("Go."), said(reply)))
                        .get("input")
                        .toString())
                .contains("menu")
                .doesNotContain("rs_1", "fc_1");
    }

    @Test
    void parametersToolsAndTheOutputSchemaAreWrittenInThisProtocolsWords() {
        String schema = "{'type': 'object', 'properties': {'n': {'type': 'integer'}}}";
        JsonNode body = write(Samples.typed(
                Samples.with(
                        request(),
                        ToolChoice.named("menu"),
                        "{'max_tokens': 99, 'reasoning_effort': 'low', 'verbosity': 'low'}"),
                schema));

        assertThat(body.get("tools"))
                .hasSize(Samples.TOOLS.size())
                .allMatch(tool ->
                        tool.get("strict").isBoolean() && !tool.get("strict").asBoolean());
        assertThat(((ObjectNode) body).retain("max_tokens", "max_output_tokens", "reasoning", "text", "tool_choice"))
                .isEqualTo(json("""
                {'max_output_tokens': 99, 'reasoning': {'effort': 'low'}, 'tool_choice': {'type': 'function', 'name': 'menu'},
                 'text': {'verbosity': 'low', 'format': {'type': 'json_schema', 'name': 'result', 'strict': false, 'schema': %s}}}""".formatted(schema)));
    }

    private static ModelProtocol.Codec codec(String origin) {
        return new OpenAiResponses()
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
