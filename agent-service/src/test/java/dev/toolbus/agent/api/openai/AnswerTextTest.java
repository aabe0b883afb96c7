package dev.toolbus.agent.api.openai;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnswerTextTest {
    /** Four characters are held back. "_" is the gap between steps, and "!" the error of a reply that was abandoned. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # heard                             | answer | sent at once | sent at the end
            ab cd                               | abcd   |              | ab cd
            ab cd e f                           | abcdef | ab cd e f    |
            ab                                  | abcd   |              | abcd
            hm CALLS ab cd                      | abcd   |              | ab cd
            hm CALLS hm CALLS hm CALLS ab       | ab     |              | ab
            hmmmm CALLS abcde                   | abcde  | hmmmm _ abcde|
            hmmmm CALLS ab                      | ab     | hmmmm        | _ ab
            hm CALLS                            | output |              | output
            hm CALLS                            | hm     |              | hm
            hmmmm CALLS                         | hmmmm  | hmmmm        |
            hmmmm CALLS                         | notice | hmmmm        | _ notice
            xy RESTART ab cd                    | abcd   |              | ab cd
            abcde RESTART abc def               | abcdef | abcde        | f
            vwxyz RESTART abc def               | abcdef | vwxyz        | !
            vwxyz RESTART hm CALLS ab           | ab     | vwxyz        | _ ab
            hmmmm CALLS RESTART xy RESTART ab   | ab     | hmmmm        | _ ab
            """)
    void onlyTheAnswerIsStreamedWhereThatCanBeKnown(String heard, String answer, String atOnce, String atTheEnd) {
        AnswerText text = new AnswerText(4);
        List<String> sent = new ArrayList<>();
        for (String event : heard.split(" ", -1)) {
            switch (event) {
                case "CALLS" -> text.stepWasNoAnswer();
                case "RESTART" -> text.restart();
                default -> sent.addAll(text.hear(event));
            }
        }
        assertThat(brief(sent)).isEqualTo(atOnce);
        assertThat(brief(text.finish(answer).orElse(List.of("!")))).isEqualTo(atTheEnd);
    }

    private static String brief(List<String> pieces) {
        return pieces.isEmpty() ? null : String.join(" ", pieces).replace("\n\n", "_");
    }
}
