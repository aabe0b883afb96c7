package dev.toolbus.agent.model.chatcompletions;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.model.Heard;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.protocol.Json;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random text made of the pieces that the parsers care about. Raise {@code tries} for a longer search. */
@PropertyDefaults(tries = 400)
class ParserFuzzTest {
    private static final List<String> TEXTS =
            TextRepliesTest.cases().map(each -> each.getPayload().text()).toList();
    private static final List<String> BODIES = ReportedRepliesTest.cases()
            .map(each -> each.getPayload().at("/response/body").asText())
            .toList();

    @Provide
    Arbitrary<String> soup() {
        List<String> pieces = TEXTS.stream()
                .flatMap(text -> List.of(text.split("(?=[<\\[{\n\"`])|(?<=[>\\]}\n])")).stream())
                .distinct()
                .toList();
        return Arbitraries.frequencyOf(
                        Tuple.of(6, Arbitraries.of(pieces)),
                        Tuple.of(1, Arbitraries.of(TEXTS)),
                        Tuple.of(1, Arbitraries.strings().ofMaxLength(3)))
                .list()
                .ofMaxSize(20)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "1")
    void anyTextReadsTheSameHoweverItIsCut(@ForAll("soup") String text, @ForAll boolean cutOff, @ForAll Random random) {
        Heard heard = new Heard();
        Reply whole = Readings.ofText(Samples.request(), text, cutOff, Readings.WHOLE, new Heard());
        Reply cut = Readings.ofText(Samples.request(), text, cutOff, () -> 1 + random.nextInt(6), heard);

        assertThat(cut).isEqualTo(whole);
        assertThat(heard.text.toString().stripTrailing()).isEqualTo(whole.text().stripTrailing());
    }

    @Property(seed = "2")
    void anyStringComesThroughACallUntouched(@ForAll("soup") String value) {
        ObjectNode arguments = Json.object().put("text", value);
        for (String form : List.of(
                "<tool_call>{\"name\": \"write\", \"arguments\": %s}</tool_call>",
                "{\"name\": \"write\", \"parameters\": %s}",
                "<function=write>%s</function>",
                "[TOOL_CALLS]write[ARGS]%s")) {
            Reply reply = Readings.ofText(
                    Samples.request(), form.replace("%s", arguments.toString()), false, () -> 50, new Heard());

            assertThat(Readings.calls(reply)).containsExactly("write " + arguments);
        }
    }

    @Property(seed = "3")
    void aDamagedResponseReadsTheSameHoweverItIsCut(@ForAll Random random) {
        StringBuilder body = new StringBuilder(BODIES.get(random.nextInt(BODIES.size())));
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(body.length());
            int from = random.nextInt(body.length());
            body.replace(
                    at,
                    at + random.nextInt(12),
                    body.substring(from, Math.min(body.length(), from + random.nextInt(12))));
        }

        assertThat(Readings.read(Samples.request(), body.toString(), () -> 1 + random.nextInt(40), new Heard()))
                .isEqualTo(Readings.read(body.toString()));
    }

    @Test
    void noPrefixOfACallRuns() {
        for (String call : List.of(
                "<tool_call>{\"name\": \"order\", \"arguments\": {\"sku\": \"A\", \"quantity\": 12}}",
                "<function=order>\n<parameter=sku>\nA\n</parameter>\n<parameter=quantity>\n12\n</parameter>\n</function>",
                "[order(sku='A', quantity=12)]")) {
            for (int length = 1; length < call.length(); length++) {
                Reply reply = Readings.ofText(
                        Samples.request(), call.substring(0, length), true, Readings.WHOLE, new Heard());

                assertThat(Readings.calls(reply)).allMatch(read -> read.startsWith("broken"));
            }
        }
    }

    /** At this size a parser that was quadratic would not end, and one that recursed would overflow its stack. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "<",
                "[",
                "{\"a\":",
                "<think>",
                "<parameter=a>\n",
                "</parameter> ",
                "9",
                " ",
                "]<]minimax[>[<a>",
                "<tool_call>"
            })
    void survivesEndlessRepetition(String unit) {
        for (String start : List.of(
                "",
                "<tool_call>{\"a\":",
                "<function=write><parameter=text>",
                "]<]minimax[>[<tool_call>]<]minimax[>[<invoke name=write>")) {
            String text = start + unit.repeat(200_000 / unit.length());
            Reply reply = Readings.ofText(Samples.request(), text, true, () -> 100, new Heard());

            assertThat(Readings.calls(reply)).allMatch(read -> read.startsWith("broken"));
        }
    }
}
