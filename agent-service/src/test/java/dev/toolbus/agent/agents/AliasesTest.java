package dev.toolbus.agent.agents;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AliasesTest {
    @ParameterizedTest
    @CsvSource({
        "a/get b/put, get put",
        "a/get b/get, a_get b_get",
        "a/uber.ride, uber_ride",
        "a/x.y a/x_y, a_x_y x_y",
        "a/3d a/_get, t_3d t__get",
        "a/search_tools, a_search_tools"
    })
    void changesANameOnlyWhereItMust(String addresses, String aliases) {
        List<Aliases.Named> tools = Arrays.stream(addresses.split(" ", -1))
                .map(address -> new Aliases.Named(address.substring(0, 1), address.substring(2)))
                .toList();

        assertThat(String.join(" ", Aliases.assign(tools, Set.of("search_tools"))))
                .isEqualTo(aliases);
    }

    @Property(seed = "7", tries = 200)
    void aliasesAreDistinctAndEveryProviderTakesThem(
            @ForAll Set<@Chars({'a', '1', '.', '_'}) @StringLength(min = 1, max = 4) String> endings) {
        List<Aliases.Named> tools = endings.stream()
                .flatMap(ending -> List.of(ending, "9".repeat(60) + ending).stream())
                .flatMap(name -> List.of(new Aliases.Named("a", name), new Aliases.Named("a_a", name)).stream())
                .toList();

        assertThat(Aliases.assign(tools, Set.of()))
                .hasSameSizeAs(tools)
                .doesNotHaveDuplicates()
                .allMatch(alias -> alias.matches("[A-Za-z][A-Za-z0-9_-]{0,63}"));
    }
}
