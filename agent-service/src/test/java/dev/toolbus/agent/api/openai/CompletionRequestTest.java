package dev.toolbus.agent.api.openai;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.agent.runs.Chat;
import dev.toolbus.agent.runs.PlanChanges;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompletionRequestTest {
    private static final String HI = "{role: 'user', content: 'Hi'}";
    private static final String CALL = "{role: 'assistant', tool_calls: [{id: 'a', function: {name: 'f'}}]}";
    private static final String RESULT = "{role: 'tool', tool_call_id: 'a', content: '1'}";

    @Test
    void partsAreJoinedAndResultsPutInCallOrder() throws JsonProcessingException {
        List<Message> messages = read("""
                temperature: 2, stream: null, messages: [
                  {role: 'developer', content: [{type: 'text', text: 'Be'}, {type: 'text', text: 'brief.'}]},
                  {role: 'system', content: ''}, HI,
                  {role: 'assistant', content: null, refusal: null, tool_calls: [
                    {id: '0', function: {name: 'f', arguments: '{"n": 1}'}},
                    {id: '0', function: {name: 'g', arguments: ''}},
                    {id: '1', function: {name: 'h', arguments: '{"cut'}}]},
                  {role: 'tool', tool_call_id: '1', content: 'of h'},
                  {role: 'tool', tool_call_id: '0', content: 'of f'},
                  {role: 'tool', tool_call_id: '0', content: [{type: 'text', text: 'of g'}]}]""").chat().messages();

        List<Message.Call> calls = List.of(
                new Message.Call("0", "f", Json.object().put("n", 1), null),
                new Message.Call("0", "g", Json.object(), null),
                new Message.Call("1", "h", Json.object().put("arguments", "{\"cut"), null));
        assertThat(messages)
                .containsExactly(
                        new Message.Instructions("Be\nbrief."),
                        new Message.User("Hi"),
                        new Message.Assistant("", calls, null),
                        new Message.ToolResult("0", "f", "of f"),
                        new Message.ToolResult("0", "g", "of g"),
                        new Message.ToolResult("1", "h", "of h"));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            messages: []                                               | messages                    | nothing to answer
            messages: [{role: 'user', content: ' '}]                   | messages                    | nothing to answer
            messages: 'Hi'                                             | messages                    | an array
            messages: ['Hi']                                           | messages[0]                 | an object
            messages: [{content: 'Hi'}]                                | messages[0].role            | missing
            messages: [{role: 'bot'}]                                  | messages[0].role            | 'bot'
            messages: [{role: 'user', content: 7}]                     | messages[0].content         | a string
            messages: [{role: 'user', content: [{type: 'image_url'}]}] | messages[0].content[0].type | no images
            messages: [HI, CALL]                                       | messages[1].tool_calls[0]   | no result
            messages: [HI, CALL, HI, RESULT]                           | messages[1].tool_calls[0]   | no result
            messages: [HI, RESULT]                                     | messages[1].tool_call_id    | unanswered call
            messages: [HI, CALL, RESULT, RESULT]                       | messages[3].tool_call_id    | unanswered call
            messages: [HI], n: 2                                       | n                           | give 1
            messages: [HI], response_format: {type: 'xml'}             | response_format.type        | 'json_schema'
            messages: [HI], stream: 'yes'                              | stream                      | true or false
            messages: [HI], tools: [{type: 'custom'}]                  | tools[0].type               | 'function'
            messages: [HI], tools: [{type: 'function', name: 'f'}]     | tools[0].function.name      | missing
            """)
    void aFaultIsNamed(String fields, String field, String words) {
        assertThatThrownBy(() -> read(fields))
                .hasMessageContaining(words)
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.field()).contains(field));
    }

    private static CompletionRequest read(String fields) throws JsonProcessingException {
        String body = "{model: 'clerk', %s}"
                .formatted(fields.replace("HI", HI).replace("CALL", CALL).replace("RESULT", RESULT));
        return CompletionRequest.ofChat(Json.MAPPER
                .reader()
                .withFeatures(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
                .readTree(body));
    }

    @Test
    void speakersLimitsAndFormatsAreRead() throws JsonProcessingException {
        Chat chat = read("""
        n: 1, max_tokens: 5, max_completion_tokens: 7, response_format: {type: 'json_schema', json_schema: {name: 'a', schema: {type: 'object'}}},
        messages: [{role: 'user', name: 'Ola', content: 'Hi'}, {role: 'assistant', name: 'Bot', content: 'Hello'}]""").chat();

        assertThat(chat.messages()).map(Message::text).containsExactly("Ola: Hi", "Hello");
        assertThat(chat.changes())
                .isEqualTo(new PlanChanges(
                        List.of(),
                        new PlanChanges.Output(
                                "response_format.json_schema.schema",
                                Json.object().put("type", "object")),
                        7L));
    }

    @Test
    void theItemsOfOneReplyBecomeOneMessage() {
        Chat chat = CompletionRequest.ofResponses(
                        Samples.json("""
        {'model': 'clerk', 'instructions': 'Be brief.', 'input': [{'role': 'user', 'content': [{'type': 'input_text', 'text': 'Hi'}]},
          {'type': 'reasoning', 'id': 'rs_1'}, {'type': 'item_reference', 'id': 'msg_1'},
          {'type': 'function_call', 'call_id': 'a', 'name': 'f', 'arguments': '{}'}, {'type': 'function_call', 'call_id': 'b', 'name': 'g', 'arguments': '{}'},
          {'type': 'function_call_output', 'call_id': 'b', 'output': '2'}, {'type': 'function_call_output', 'call_id': 'a', 'output': '1'}]}"""),
                        Map.of(
                                "msg_1",
                                Samples.json(
                                        "{'type': 'message', 'role': 'assistant', 'content': [{'type': 'output_text', 'text': 'Wait.'}]}")))
                .chat();

        assertThat(chat.messages()).map(Message::text).containsExactly("Be brief.", "Hi", "Wait.", "1", "2");
        assertThat(((Message.Assistant) chat.messages().get(2)).calls())
                .map(Message.Call::name)
                .containsExactly("f", "g");
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
    'input': 'Hi', 'previous_response_id': 'resp_1'                   | previous_response_id
    'input': 'Hi', 'background': true                                 | background
    'input': 'Hi', 'tools': [{'type': 'web_search'}]                  | tools[0].type
    'input': [{'type': 'item_reference', 'id': 'msg_1'}]              | input[0].id
    'input': [{'type': 'function_call', 'call_id': 'a', 'name': 'f'}] | input[0]
    'input': [{'type': 'computer_call'}]                              | input[0].type
    'input': []                                                       | input
    """)
    void whatAResponseCannotDoIsNamed(String fields, String field) {
        assertThatThrownBy(() ->
                        CompletionRequest.ofResponses(Samples.json("{'model': 'clerk', " + fields + "}"), Map.of()))
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.field()).contains(field));
    }
}
