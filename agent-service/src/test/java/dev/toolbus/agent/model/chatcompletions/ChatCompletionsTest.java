package dev.toolbus.agent.model.chatcompletions;

import static dev.toolbus.agent.model.Samples.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.model.ModelProtocol;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.agent.model.ToolFormat;
import dev.toolbus.protocol.Json;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChatCompletionsTest {
    private final ModelRequest request = Samples.with(
            Samples.request(
                    new Message.Instructions("Be brief."),
                    new Message.User("Menu?"),
                    new Message.Assistant("", List.of(new Message.Call("call_1", "menu", Json.object(), null)), null),
                    new Message.ToolResult("call_1", "menu", "Soup"),
                    new Message.Assistant(
                            "Again.",
                            List.of(new Message.Call("call_2", "menu", Json.object(), null)),
                            json("{'here': {'reasoning_content': 'Hm.'}}")),
                    new Message.ToolResult("call_2", "menu", "Soup")),
            ToolChoice.named("menu"),
            "{'max_tokens': 9}");
    private final ModelProtocol.Codec codec = Readings.codec(ToolFormat.NATIVE);

    /** The refusal, a field of the next request, and a pattern for its JSON; none if it is gone. */
    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '~', textBlock = """
            {"type":"extra_forbidden","loc":["body","stream_options"]}          ¦ /stream_options ¦
            Cannot use tools with stream                                        ¦ /stream ¦ false
            'max_tokens' is not supported. Use 'max_completion_tokens' instead. ¦ /max_completion_tokens ¦ 9
            Tool call id was call_1 but must be a-z, 0-9, with a length of 9.   ¦ /messages/3/tool_call_id ¦ "[a-z0-9]{9}"
            The `reasoning_content` in thinking mode must be passed back        ¦ /messages/2/reasoning_content ¦ ""
            property 'reasoning_content' is unsupported                         ¦ /messages/4/reasoning_content ¦
            Function call is missing a thought_signature                        ¦ /messages/2/tool_calls/0/extra_content ¦ .*skip_thought.*
            Assistant message must have either content or tool_calls, not both  ¦ /messages/4/content ¦
            invalid message content type: <nil>                                 ¦ /messages/2/content ¦ ""
            System role not supported                                           ¦ /messages/0/role ¦ "user"
            Invalid tool_choice                                                 ¦ /tool_choice ¦ "required"
            """)
    void adaptsToARefusal(String refusal, String pointer, String expected) {
        assertThat(adaptTo(refusal)).isTrue();

        assertThat(body().at(pointer).toString()).matches(expected == null ? "" : expected);
    }

    @Test
    void aChoiceThatCannotBeForcedBecomesAnInstruction() {
        String refusal = "Thinking mode does not support this tool_choice";

        assertThat(List.of(adaptTo(refusal), adaptTo(refusal), adaptTo(refusal)))
                .containsExactly(true, true, false);
        assertThat(body().has("tool_choice")).isFalse();
        assertThat(body().at("/messages/7/content").asText()).endsWith("you must call the function menu.");
    }

    @Test
    void aRefusalOfSomethingElseChangesNothing() {
        assertThat(adaptTo("temperature must be below 2")).isFalse();
        assertThat(adaptTo("max_completion_tokens is too large")).isFalse();
    }

    private boolean adaptTo(String refusal) {
        return codec.adaptTo(refusal, request);
    }

    private JsonNode body() {
        return Json.restore(new String(codec.write(request), UTF_8), JsonNode.class);
    }
}
