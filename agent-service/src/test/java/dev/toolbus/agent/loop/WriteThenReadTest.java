package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.journal.StorableJson;
import dev.toolbus.protocol.Json;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

/** Whatever a model, a tool or a person sends, what is stored of it is read back the same, by release 0.1.0 too. */
class WriteThenReadTest {
    private static final String AGENT = """
            {state_schema: {kept: {}},
             tools: [{alias: 'look', outputs_to_state: {kept: {}}}, {alias: 'use', inputs_from_state: {kept: 'from'}},
                     {alias: 'held', approval: true}]}""";

    @Property(seed = "20261224", tries = 600)
    void aRunOpensWhateverItWasGiven(
            @ForAll("json") JsonNode argument, @ForAll("json") JsonNode result, @ForAll("json") JsonNode edit)
            throws IOException {
        Script run = new Script(AGENT);
        ObjectNode arguments = Json.object().set("value", argument);
        List<ProposedCall> calls = List.of(
                new ProposedCall("a", "use", arguments, null, arguments),
                new ProposedCall("b", "look", Json.object(), null, null),
                new ProposedCall("c", "held", Json.object(), null, null));

        run.on(Script.replied(run.state.ask(), argument.asText(), calls, arguments, 1, 1));
        run.on(new Event.ToolAnswered("b", result));
        run.on(new Event.Decided("c", true, Json.object().set("value", edit), null, "ada"));
        run.on(new Event.Cancelled());

        assertThat(String.valueOf(run.call("a").error()).startsWith("The arguments have"))
                .isEqualTo(StorableJson.fault(arguments).isPresent());
        assertThat(String.valueOf(run.call("b").error()).startsWith("The tool ran, but its result has"))
                .isEqualTo(StorableJson.fault(result).isPresent());
        assertThat(run.replayed.milestones().toString())
                .isEqualTo(run.state.milestones().toString());
        assertThat(run.replayed.values().toString())
                .isEqualTo(run.state.values().toString());
        for (String row : run.rows) {
            // With a parser's usual limits, from text as release 0.1.0 reads it and from bytes as an SDK does.
            assertThat(JournalFormat.write(List.of(Json.MAPPER.readValue(row, Entry[].class))))
                    .isEqualTo(row);
            assertThat(Json.MAPPER.readTree(row.getBytes(StandardCharsets.UTF_8)))
                    .isNotNull();
        }
    }

    /** Release 0.1.0 wrote these, and could not read them. */
    @Test
    void whatIsAlreadyStoredOpensPastTheLimits() {
        ObjectNode output = Json.object().put("k".repeat(50_001), new BigDecimal("9".repeat(999) + "e1"));
        List<Entry> row = List.of(new Entry.CallEnded("a", CallStatus.SUCCEEDED, output, null, null, null));

        assertThat(JournalFormat.read(JournalFormat.write(row))).isEqualTo(row);
    }

    @Provide
    Arbitrary<JsonNode> json() {
        Arbitrary<String> text = Arbitraries.oneOf(
                Arbitraries.strings()
                        .withChars("a\"\\\0\n\u007f\u00e9\u2028\ud83d\ude00\uffff")
                        .ofMaxLength(6),
                Combinators.combine(
                                Arbitraries.of("k", "\u00e9", "\u20ac", "\ud83d\ude00"),
                                Arbitraries.of(8333, 8334, 16_666, 16_667, 25_000, 25_001, 50_000, 50_001))
                        .as(String::repeat));
        Arbitrary<JsonNode> number = Combinators.combine(
                        Arbitraries.of("", "-"),
                        Arbitraries.of(1, 19, 499, 989, 995, 996, 997, 999, 1000, 1001),
                        Arbitraries.of(
                                0,
                                1,
                                -1,
                                7,
                                999,
                                1005,
                                -999,
                                999_999_999,
                                -999_999_000,
                                Integer.MAX_VALUE,
                                -Integer.MAX_VALUE))
                .as((sign, digits, scale) ->
                        new DecimalNode(new BigDecimal(new BigInteger(sign + "9".repeat(digits)), scale)));
        Arbitrary<JsonNode> scalar =
                Arbitraries.oneOf(number, text.map(TextNode::valueOf), Arbitraries.just(NullNode.getInstance()));
        return Combinators.combine(scalar, text, Arbitraries.of(0, 0, 1, 1, 198, 199, 200, 201))
                .as((leaf, key, depth) -> {
                    JsonNode value = depth == 0 ? leaf : Json.object().set(key, leaf);
                    for (int level = 1; level < depth; level++) {
                        value = Json.MAPPER.createArrayNode().add(value);
                    }
                    return value;
                });
    }
}
