package dev.toolbus.agent.api.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class McpToolNamesTest {
    @Test
    void anOrdinaryToolIsNamedByItsAddress() {
        assertThat(McpToolNames.of("orders", "place_order")).isEqualTo("orders__place_order");
    }

    @Test
    void awkwardAddressesGetNamesThatAreAcceptedDistinctAndFoundAgain() {
        List<String> parts =
                List.of("a", "a_", "a__", "a.", "a-", "a__a", "a_a", "a.a", "a".repeat(63), "a".repeat(64));
        List<String> tools = new ArrayList<>(parts);
        tools.addAll(List.of("_a", "__a", ".a"));
        List<String> names = new ArrayList<>();
        for (String service : parts) {
            for (String tool : tools) {
                String name = McpToolNames.of(service, tool);
                assertThat(name).matches("[A-Za-z0-9_-]{1,64}");
                assertThat(McpToolNames.mayBeOf(service, name)).as(name).isTrue();
                names.add(name);
            }
        }
        assertThat(names).doesNotHaveDuplicates();
    }
}
