package dev.toolbus.e2e.models;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Pytest;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** One conversation on three protocols. Its requests are then held against the types of the official clients. */
class ProtocolsIT {
    private final Api api = Stack.shared().api();

    @Test
    void aRunChangesModelAndProtocolBetweenSteps() throws IOException, InterruptedException {
        Answer spent = Answer.raw(429, "application/json", "{\"error\": {\"code\": \"insufficient_quota\"}}");
        try (ScriptedModel chat = new ScriptedModel(api)
                        .then(Answer.calls(
                                Answer.toolCall("functions.calculator:0", "calculator", json("{expression: '1/0'}"))));
                ScriptedModel gpt = new ScriptedModel(api, json("{protocol: 'responses'}"))
                        .then(whole("""
                            {output: [{type: 'reasoning', id: 'rs_1', summary: [], encrypted_content: 'sealed'},
                              {type: 'message', id: 'msg_1', phase: 'commentary', content: [{type: 'output_text', text: 'And this.'}]},
                              {type: 'function_call', id: 'fc_1', call_id: 'call_1', name: 'calculator', arguments: '{"expression": "2 + 2"}'}]}"""))
                        .then(spent)
                        .then(whole("{output: [{type: 'message', content: [{type: 'output_text', text: 'Six.'}]}]}"));
                ScriptedModel claude = new ScriptedModel(
                                api, json("{protocol: 'messages', fallbacks: %s}", List.of(gpt.name(), chat.name())))
                        .then(whole("""
                            {type: 'message', stop_reason: 'tool_use', content: [{type: 'thinking', thinking: 'Hm.', signature: 'signed'},
                              {type: 'tool_use', id: 'toolu_1', name: 'calculator', input: {expression: '1 + 1'}}]}"""))
                        .then(spent)
                        .then(spent)
                        .then(spent)
                        .always(
                                request -> whole(
                                        "{type: 'message', stop_reason: 'end_turn', content: [{type: 'text', text: '{\"sum\": 6}'}]}"))) {
            gpt.then(spent);
            chat.then(spent);
            String agent = claude.agent(json("""
                    {system_prompt: 'Add.', tools: ['calculator'], tool_choice: 'calculator', parameters: {max_tokens: 500, parallel_tool_calls: false},
                     output_schema: {type: 'object', required: ['sum'], properties: {sum: {type: 'integer'}}}}"""));

            JsonNode run = api.run(agent, "Go.");

            assertThat(run.get("result")).as(run.toString()).isEqualTo(json("{sum: 6}"));
            assertThat(run.get("model_steps"))
                    .filteredOn(step -> step.get("status").asText().equals("succeeded"))
                    .map(step -> step.get("model").asText())
                    .containsExactly(claude.name(), gpt.name(), chat.name(), gpt.name(), claude.name());
            JsonNode lastToClaude = claude.requests().get(claude.requests().size() - 1);
            assertThat(lastToClaude.toString())
                    .contains("signed", "call_1", "\"is_error\":true", "Six.")
                    .doesNotContain("sealed", "functions.");
            assertThat(gpt.requests().get(2).toString())
                    .contains("sealed", "toolu_1")
                    .doesNotContain("signed");
            assertThat(chat.requests().get(0).toString())
                    .contains("toolu_1", "call_1")
                    .doesNotContain("signed", "sealed");

            Path requests = Command.scratch("requests").resolve("all.json");
            Files.writeString(
                    requests,
                    json(
                                    "{messages: %s, responses: %s, chat_completions: %s}",
                                    claude.requests(), gpt.requests(), chat.requests())
                            .toString());
            Pytest.run(Map.of("REQUESTS", requests.toString()), "test_requests.py");
        }
    }

    private static Answer whole(String reply) {
        return Answer.raw(200, "application/json", json(reply).toString());
    }
}
