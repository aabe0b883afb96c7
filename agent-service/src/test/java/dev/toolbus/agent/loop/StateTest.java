package dev.toolbus.agent.loop;

import static dev.toolbus.agent.loop.Script.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.journal.Message;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateTest {
    private static final String AGENT = """
            {system_prompt: 'For {{user}}: {{ total }} of {{seen}}, {{other}}.',
             state_schema: {seen: {type: 'array'}, total: {type: 'integer'}, note: {type: 'string'}},
             tools: [
               {alias: 'find', outputs_to_state: {seen: {source: 'items'}, total: {source: 'count'}}, output_field: 'count'},
               {alias: 'bill', inputs_from_state: {total: 'amount'}, parameters: {required: ['amount']}},
               {alias: 'mine', inputs_from_state: {user: 'customer'}},
               {alias: 'bump', inputs_from_state: {total: 'from'}, outputs_to_state: {total: {}}},
               {alias: 'x', inputs_from_state: {total: 'in'}, outputs_to_state: {note: {}}},
               {alias: 'y', inputs_from_state: {note: 'in'}, outputs_to_state: {total: {}}}]}""";

    private final Script run = new Script(AGENT, "{user: 'jan {{total}}', values: {seen: [0]}}");

    @Test
    void resultsAreMergedInCallOrderWhateverOrderTheyArriveIn() {
        run.calls("a find", "b find", "c find");
        run.answer("c", "{items: 9}");
        run.answer("b", "{items: [3], count: 2}");
        run.answer("a", "{items: [1, 2], count: 1}");

        assertThat(run.state.values()).isEqualTo(json("{seen: [0, 1, 2, 3, 9], total: 2}"));
        assertThat(run.told()).containsEntry("a", "1").containsEntry("c", "null");
        assertThat(Prompt.of(run.state, List.of(), 100, 100_000).get(0))
                .isEqualTo(new Message.Instructions("For jan {{total}}: 2 of [0,1,2,3,9], {{other}}."));
    }

    @Test
    void aResultOfTheWrongTypeFailsItsCallAndWritesNothing() {
        run.calls("a find");
        run.answer("a", "{items: [1], count: 'many'}");

        assertThat(run.statuses()).isEqualTo("failed");
        assertThat(run.call("a").error()).contains("The tool ran", "'total'");
        assertThat(run.state.values()).isEqualTo(json("{seen: [0]}"));
    }

    @Test
    void valuesFromStateBeatTheModelsAndStayOutOfItsHistory() {
        run.calls("a mine {customer: 'someone else', page: 2}");
        assertThat(run.call("a").arguments()).isEqualTo(json("{customer: 'jan {{total}}', page: 2}"));
        run.answer("a", "1");
        assertThat(run.state.messages().toString()).doesNotContain("jan");
    }

    @Test
    void theModelCannotStandInForAValueThatIsMissing() {
        Script anonymous = new Script(AGENT);
        assertThat(anonymous.calls("a mine {customer: 'jan'}", "b bill {amount: 1}"))
                .isEqualTo("ask");
        assertThat(anonymous.call("a").error()).contains("without a 'user'");
        assertThat(anonymous.call("b").error()).contains("'total'");
    }

    @Test
    void aReaderGetsWhatALaterCallOfItsStepWrites() {
        assertThat(run.calls("a bill", "b find", "c mine")).isEqualTo("send b c");
        assertThat(run.answer("b", "{count: 4}")).isEqualTo("send a");
        assertThat(run.call("a").arguments()).isEqualTo(json("{amount: 4}"));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            # calls                  | sent first | its result | sent then
            a bump, b bump, c bump   | a          | 1          | b
            a x, b y                 | a          | 'n'        | b
            a bill, b x, c y         | b          | 'n'        | c
            """)
    void inACircleTheEarlierCallGoesFirst(String calls, String first, String result, String then) {
        assertThat(run.calls(calls.split(", ", -1))).isEqualTo("send " + first);
        assertThat(run.answer(first, result)).isEqualTo("send " + then);
    }
}
