package dev.toolbus.agent.model.chatcompletions;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.model.Heard;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.protocol.Json;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FragmentsTest {
    enum Label {
        MISSING,
        CONSTANT,
        PER_CALL,
        PER_FRAGMENT
    }

    private static final List<String> CALLS = List.of(
            "weather {\"city\":\"Oslo\"}",
            "weather {\"city\":\"a\\\"} b\"}",
            "menu {}",
            "order {\"sku\":\"A\",\"quantity\":12}");

    @Property(seed = "1", tries = 500)
    void anyLabellingGivesTheSameCalls(
            @ForAll Label index,
            @ForAll Label id,
            @ForAll boolean repeatsName,
            @ForAll boolean cumulative,
            @ForAll Random random) {
        StringBuilder body = new StringBuilder();
        int sent = 0;
        for (int call = 0; call < CALLS.size(); call++) {
            String[] parts = CALLS.get(call).split(" ", 2);
            for (int from = 0, to; from < parts[1].length(); from = to, sent++) {
                to = Math.min(parts[1].length(), from + 1 + random.nextInt(9));
                body.append(fragment(
                        label(index, call, sent),
                        label(id, call, sent),
                        from == 0 || repeatsName ? parts[0] : "",
                        parts[1].substring(cumulative ? 0 : from, to)));
            }
        }

        assertThat(Readings.calls(Readings.reply(Readings.read(body + Samples.STOP))))
                .isEqualTo(CALLS);
    }

    /** A fragment is {@code index/id/name/arguments}. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '¦', textBlock = """
            interleaved       ¦ 0/a/weather/;1/b/weather/;0///{"city":;1///{"city":"B"};0///"A"}  ¦ weather {"city":"A"};weather {"city":"B"}
            name in pieces    ¦ 0/a/wea/;0//ther/;0///{"city":"A"}                                ¦ weather {"city":"A"}
            name last         ¦ 0/a//{"city":"A"};0//weather/                                     ¦ weather {"city":"A"}
            resent at the end ¦ 0/a/weather/{"city":;0///"A"};0/a/weather/{"city": "A"}           ¦ weather {"city":"A"}
            meant twice       ¦ 0/a/weather/{"city":"A"};1/b/weather/{"city":"A"}                 ¦ weather {"city":"A"};weather {"city":"A"}
            rest left at 0    ¦ 0/a/weather/{"city":"A"};1/b/weather/;0///{"city":;0///"B"}       ¦ weather {"city":"A"};weather {"city":"B"}
            placeholder last  ¦ 0/a/weather/{"city":"A"};0///{}                                   ¦ weather {"city":"A"}
            only an id        ¦ 0/a/menu/{"":""};1/b//                                            ¦ menu {}
            two in one        ¦ 0/a/weather/{"city":"A"}{"city":"B"}                              ¦ broken weather
            first one cut     ¦ 0/a/weather/{"city":"A;1/b/weather/{"city":"B"}                   ¦ broken weather;weather {"city":"B"}
            decorated names   ¦ 0/a/default_api:Menu/;1/b/shop.menu/;2/c/menumenu/;3/d/menus/     ¦ menu {};menu {};menu {};menus {}
            """)
    void assembles(String name, String fragments, String expected) {
        assertThat(String.join(";", Readings.calls(read(fragments, new Heard()))))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            7/a/weather/;7///{"city":;7///"A"}
            0/a/functions.weather/{"ci;0///{"city":;0///{"city":"A"}
            """)
    void eachPartOfACallIsRelayedOnce(String fragments) {
        Heard heard = new Heard();
        read(fragments, heard);

        assertThat(heard.calls).containsExactly("weather {\"city\":\"A\"}");
    }

    private static Reply read(String fragments, Heard heard) {
        StringBuilder body = new StringBuilder();
        for (String fragment : fragments.split(";", -1)) {
            String[] fields = fragment.split("/", -1);
            body.append(fragment(Integer.valueOf(fields[0]), fields[1], fields[2], fields[3]));
        }
        return Readings.reply(Readings.read(Samples.request(), body + Samples.STOP, Readings.WHOLE, heard));
    }

    private static String fragment(Integer index, Object id, String name, String arguments) {
        ObjectNode delta = Json.object();
        ObjectNode call =
                delta.putArray("tool_calls").addObject().put("index", index).putPOJO("id", id);
        call.putObject("function").put("name", name).put("arguments", arguments);
        return Samples.event(delta);
    }

    private static Integer label(Label label, int call, int fragment) {
        return switch (label) {
            case MISSING -> null;
            case CONSTANT -> 0;
            case PER_CALL -> call;
            case PER_FRAGMENT -> fragment;
        };
    }
}
