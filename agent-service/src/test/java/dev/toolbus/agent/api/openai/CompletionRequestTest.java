package dev.toolbus.agent.api.openai;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import java.util.List;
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
        return CompletionRequest.read(Json.MAPPER
                .reader()
                .withFeatures(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
                .readTree(body));
    }
}
