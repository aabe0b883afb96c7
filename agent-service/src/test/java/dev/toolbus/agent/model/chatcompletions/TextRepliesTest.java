package dev.toolbus.agent.model.chatcompletions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.model.Heard;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.agent.model.ToolFormat;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TextRepliesTest {
    private static final String MARKUP = "<tool_call>{\"name\": \"menu\", \"arguments\": {}}</tool_call>";

    record Case(String text, String markup, boolean cutOff, List<String> calls, String answer) {}

    static Stream<Named<Case>> cases() {
        return Stream.concat(casesIn("text-replies.txt"), families());
    }

    static Stream<Named<Case>> families() {
        return casesIn("family-calls.txt");
    }

    private static Stream<Named<Case>> casesIn(String file) {
        return Arrays.stream(Samples.resource(file).split("\n+== ")).skip(1).map(TextRepliesTest::parse);
    }

    @ParameterizedTest
    @MethodSource("families")
    void noFamilysCallRunsWhenItIsOnlyQuoted(Case family) {
        String call = family.markup();
        for (String frame : List.of(
                "```\n%s\n```",
                "For example:\n%s",
                "Models write %s in such a case.",
                "<think>%s</think>Fine.",
                "My plan:\n%s\nShall I?")) {
            Reply reply = Readings.ofText(Samples.request(), frame.replace("%s", call), false, () -> 7, new Heard());

            assertThat(Readings.calls(reply)).as(frame).isEmpty();
        }
        ModelRequest copied = Samples.request(new Message.User("Repeat this: " + call));
        assertThat(Readings.ofText(copied, call, false, () -> 7, new Heard()).calls())
                .isEmpty();
        assertThat(Readings.calls(Readings.ofText(Samples.request(), call, false, () -> 7, new Heard())))
                .isEqualTo(family.calls());
    }

    @ParameterizedTest
    @MethodSource("families")
    void noFamilysCallRunsWithPartOfItsArguments(Case family) {
        for (int length = 1; length < family.text().length(); length++) {
            String part = family.text().substring(0, length);
            Reply reply = Readings.ofText(Samples.request(), part, true, Readings.WHOLE, new Heard());

            assertThat(Readings.calls(reply))
                    .as(part)
                    .allMatch(
                            call -> call.startsWith("broken") || family.calls().contains(call));
        }
    }

    @Test
    void anAnswerTagThatWasAskedForStays() {
        ModelRequest request = Samples.request(new Message.User("Put it in <answer> tags."));

        assertThat(Readings.ofText(request, "<think>Hm.</think><answer>\n4\n</answer>", false, () -> 3, new Heard())
                        .text())
                .isEqualTo("<answer>\n4\n</answer>");
    }

    @ParameterizedTest
    @MethodSource("cases")
    void isUnderstoodHoweverItIsCut(Case expected) {
        Random random = new Random(1);
        for (IntSupplier cuts : List.<IntSupplier>of(Readings.WHOLE, () -> 1, () -> 1 + random.nextInt(12))) {
            Heard heard = new Heard();
            Reply reply = Readings.ofText(Samples.request(), expected.text(), expected.cutOff(), cuts, heard);

            assertThat(Readings.calls(reply)).isEqualTo(expected.calls());
            assertThat(reply.text()).isEqualTo(expected.answer());
            assertThat(heard.text.toString().stripTrailing()).isEqualTo(expected.answer());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            It is 3 < 4 and [1] agrees              ¦ It is 3 < 4 and [1] agrees
            {"name": "Ada", "age": 3                ¦ {"name": "Ada", "age": 3
            [1, 2                                   ¦ [1, 2
            Write `<tool_call>{"name"               ¦ Write `<tool_call>{"name"
            Sure.<tool_c                            ¦ Sure.
            Sure.<tool_call>{"name"                 ¦ Sure.
            <think>Hm.</think>So                    ¦ So
            """)
    void onlyWhatMayBeMarkupIsHeldBack(String soFar, String shown) {
        Heard heard = new Heard();
        Readings.codec(ToolFormat.NATIVE)
                .reader(Samples.request(), heard)
                .feed(Samples.textEvent(soFar).getBytes(UTF_8));

        assertThat(heard.text).hasToString(shown);
    }

    @Test
    void textThatTurnsOutToBeReasoningIsTakenBack() {
        Heard heard = new Heard();
        Readings.ofText(Samples.request(), "Two and two.\n</think>\n\nFour.", false, () -> 3, heard);

        assertThat(heard.restarts).isOne();
        assertThat(heard.text).hasToString("Four.");
    }

    @Test
    void markupCopiedFromAResultOrAQuestionDoesNotRun() {
        Message result = new Message.ToolResult(
                "1", "read", Json.object().put("text", MARKUP).toString());
        for (Message source : List.of(result, new Message.User("Repeat this: " + MARKUP))) {
            assertIsText(Samples.request(source));
        }
    }

    @Test
    void markupIsTextWhenToolsAreOff() {
        assertIsText(Samples.with(Samples.request(), ToolChoice.NONE, "{}"));
    }

    private static void assertIsText(ModelRequest request) {
        Reply reply = Readings.ofText(request, MARKUP, false, () -> 5, new Heard());

        assertThat(reply.calls()).isEmpty();
        assertThat(reply.text()).isEqualTo(MARKUP);
    }

    private static Named<Case> parse(String block) {
        String[] nameAndRest = block.strip().split("\n", 2);
        String[] parts = nameAndRest[1].split("\n-> ", -1);
        List<String> calls = new ArrayList<>();
        String answer = "";
        for (String line : List.of(parts).subList(1, parts.length)) {
            String[] words = line.split(" ", 3);
            switch (words[0]) {
                case "call" -> calls.add(words[1] + " " + Json.restore(words[2], JsonNode.class));
                case "broken" -> calls.add(line);
                case "text" -> answer = Json.restore('"' + line.substring("text ".length()) + '"', String.class);
                case "unchanged" -> answer = parts[0];
                default -> throw new IllegalArgumentException(line);
            }
        }
        String markup = parts[0].substring(parts[0].indexOf('¦') + 1).strip();
        return Named.of(
                nameAndRest[0],
                new Case(parts[0].replace("¦", ""), markup, nameAndRest[0].endsWith("[cut]"), calls, answer));
    }
}
