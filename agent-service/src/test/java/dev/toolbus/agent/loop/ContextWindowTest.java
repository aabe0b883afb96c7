package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A letter is a message of 1,000 tokens: System, User, Assistant, Calls, Result or Note; r is a result that was left out. */
class ContextWindowTest {
    private static final ContextWindow.Position THIRD = new ContextWindow.Position(3, 3);
    private static final String TEXT = "abc".repeat(1000);

    @ParameterizedTest(name = "{0} in {1} tokens is {2}")
    @CsvSource(textBlock = """
            SUCRAUCRAU,   11000, SUCRAUCRAU
            SUCRAUCRAU,    9900, SUCrAUCRAU
            SUCRAUCRAU,    7500, SUCRAU
            SUCRAUCRAU,    5500, SUCrAU
            SUCRAUCRAU,    2500, SU
            SUAUCRRCRCRR, 10500, SUCRRCRCRR
            SUAUCRRCRCRR,  9500, SUCrrCRCRR
            SUAUCRRCRCRR,  6500, SUCrCRR
            SUAUCRRCRCRR,     0, SUCRR
            SUAUCRAN,         0, SUAN
            UASUAU,           0, SU
            U,                0, U
            """)
    void leavesOutTheOldestFirst(String conversation, int budget, String shown) {
        assertThat(letters(ContextWindow.fit(messages(conversation), budget, THIRD)))
                .isEqualTo(shown);
    }

    @Test
    void noBudgetPartsACallFromItsResult() {
        for (int budget = 0; budget < 17_000; budget += 100) {
            assertThat(letters(ContextWindow.fit(messages("SUCRRCRRAUCRRCRR"), budget, THIRD)))
                    .matches("S(U(C[Rr]{2}){2}A)?U(C[Rr]{2})?CRR");
        }
    }

    /** Cutting only what must go would change the start of nearly all 200 prompts. */
    @ParameterizedTest(name = "{0}, then {1}")
    @CsvSource({"S, AU, 25", "S, CRAU, 60", "SU, CR, 40"})
    void aGrowingConversationKeepsItsStartForManySteps(String first, String each, int mostChanges) {
        List<Message> conversation = new ArrayList<>(messages(first));
        List<Message> before = List.of();
        int changes = 0;
        for (int number = 1; number <= 200; number++) {
            String label = " " + number;
            messages(each)
                    .forEach(message -> conversation.add(
                            message instanceof Message.Assistant reply
                                    ? new Message.Assistant(
                                            each.equals("AU") ? TEXT + label : label, reply.calls(), null)
                                    : message));
            List<Message> shown = ContextWindow.fit(conversation, 60_000, new ContextWindow.Position(number, number));

            assertThat(ContextWindow.tokens(shown))
                    .isBetween(Math.min(ContextWindow.tokens(conversation), 24_000), 60_000L);
            changes += shown.size() >= before.size()
                            && shown.subList(0, before.size()).equals(before)
                    ? 0
                    : 1;
            before = List.copyOf(shown);
        }
        assertThat(changes).isBetween(1, mostChanges);
    }

    @Test
    void otherScriptsCountForMore() {
        assertThat(ContextWindow.tokens("abcdef")).isEqualTo(2);
        assertThat(ContextWindow.tokens("今日の天気は")).isEqualTo(6);
    }

    private static List<Message> messages(String letters) {
        return Arrays.stream(letters.split("", 0))
                .<Message>map(letter -> switch (letter) {
                    case "S" -> new Message.Instructions(TEXT);
                    case "U" -> new Message.User(TEXT);
                    case "N" -> new Message.Note(TEXT);
                    case "A" -> new Message.Assistant(TEXT, List.of(), null);
                    case "C" ->
                        new Message.Assistant(TEXT, List.of(new Message.Call("1", "t", Json.object(), null)), null);
                    default -> new Message.ToolResult("1", "t", TEXT);
                })
                .toList();
    }

    private static String letters(List<Message> messages) {
        return messages.stream().map(ContextWindowTest::letter).collect(Collectors.joining());
    }

    private static String letter(Message message) {
        if (message instanceof Message.ToolResult result) {
            return result.text().equals(ContextWindow.LEFT_OUT) ? "r" : "R";
        }
        if (message instanceof Message.Assistant assistant) {
            return assistant.calls().isEmpty() ? "A" : "C";
        }
        return message instanceof Message.User ? "U" : message instanceof Message.Note ? "N" : "S";
    }
}
