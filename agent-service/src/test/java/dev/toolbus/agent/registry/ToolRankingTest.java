package dev.toolbus.agent.registry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.agent.registry.search.ToolIndex;
import dev.toolbus.agent.registry.search.ToolTermsCache;
import dev.toolbus.protocol.Json;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ToolRankingTest {
    private static final long MAX_BYTES = 100_000;

    private final ToolRanking ranking = new ToolRanking(new ToolTermsCache(), MAX_BYTES);

    @Test
    void keepsAnIndexThatIsLargerThanTheBound() {
        List<BoundTool> tools = tools(2000);
        ToolIndex index = ranking.indexOf(tools);

        assertThat(index.heapBytes()).isGreaterThan(MAX_BYTES);
        assertThat(ranking.indexOf(tools)).isSameAs(index);
        assertThat(ranking.best(tools, "word7", 5)).containsExactly(tools.get(7));
    }

    @Test
    void keepsOnlyTheIndexesThatFit() {
        List<List<BoundTool>> lists =
                Stream.generate(() -> tools(100)).limit(20).toList();
        List<ToolIndex> first = lists.stream().map(ranking::indexOf).toList();

        assertThat(lists.stream()
                        .map(ranking::indexOf)
                        .filter(first::contains)
                        .mapToLong(ToolIndex::heapBytes)
                        .sum())
                .isLessThanOrEqualTo(MAX_BYTES);
    }

    private static List<BoundTool> tools(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> Samples.tool("word" + i, Json.object()))
                .toList();
    }
}
