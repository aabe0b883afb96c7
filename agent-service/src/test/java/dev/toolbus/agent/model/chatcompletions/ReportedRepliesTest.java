package dev.toolbus.agent.model.chatcompletions;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.model.Fault;
import dev.toolbus.agent.model.Heard;
import dev.toolbus.agent.model.ProviderErrors;
import dev.toolbus.agent.model.Reading;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.protocol.Json;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replies modelled on public bug reports, each with its source. The expected values are model-labelled. */
class ReportedRepliesTest {
    static Stream<Named<JsonNode>> cases() {
        return Samples.resource("reported.jsonl")
                .lines()
                .map(line -> Json.restore(line, JsonNode.class))
                .map(each -> Named.of(each.get("id").asText(), each));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void isUnderstood(JsonNode reported) {
        JsonNode expected = reported.get("expect");
        Reading reading = read(reported, Readings.WHOLE);

        if (reading instanceof Fault fault) {
            assertThat(expected.has(fault.kind() == Fault.Kind.BAD_CALL ? "invalid_call" : "model_error"))
                    .isTrue();
            return;
        }
        Reply reply = Readings.reply(reading);
        if (expected.has("invalid_call")) {
            assertThat(Readings.calls(reply)).singleElement().asString().startsWith("broken");
        } else {
            assertThat(reply.text()).isEqualTo(expected.get("text").asText(""));
            assertThat(Readings.calls(reply))
                    .isEqualTo(expected.get("tool_calls")
                            .valueStream()
                            .map(call -> call.get("name").asText() + " " + call.get("arguments"))
                            .toList());
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void readsTheSameHoweverTheBytesAreCut(JsonNode reported) {
        Reading whole = read(reported, Readings.WHOLE);
        Random random = new Random(1);
        for (int longest : new int[] {1, 2, 7, 60, 500}) {
            assertThat(read(reported, () -> 1 + random.nextInt(longest))).isEqualTo(whole);
        }
    }

    private static Reading read(JsonNode reported, IntSupplier cuts) {
        int status = reported.at("/response/status").asInt();
        String body = reported.at("/response/body").asText();
        List<BoundTool> tools = reported.get("tools")
                .valueStream()
                .map(tool ->
                        Samples.tool(tool.at("/function/name").asText(), (ObjectNode) tool.at("/function/parameters")))
                .toList();
        ModelRequest request = Samples.request(List.of(), tools);
        return status == 200 ? Readings.read(request, body, cuts, new Heard()) : ProviderErrors.of(status, body);
    }
}
