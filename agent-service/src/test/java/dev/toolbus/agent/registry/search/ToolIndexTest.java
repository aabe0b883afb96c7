package dev.toolbus.agent.registry.search;

import static dev.toolbus.agent.Relaxed.json;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolIndexTest {
    private static final ToolIndex INDEX = new ToolIndex(
            List.of(
                    new ToolTerms("meteo", "getForecast", "Weather for the days ahead.", json("{}")),
                    new ToolTerms("shop", "orders.place_order", "Buys food from the café.", json("{}")),
                    new ToolTerms("shop", "cancel_order", "Cancels an order.", json("{}")),
                    new ToolTerms("tv", "find", "", json("{properties: {genre: {items: {enum: ['Western']}}}}"))),
            terms -> terms);

    @ParameterizedTest
    @CsvSource({"forecasts,0", "meteo,0", "placing an order,1", "CAFE,1", "cancelled orders,2", "westerns,3", "weath,0"
    })
    void putsTheBestMatchFirst(String query, int best) {
        assertThat(INDEX.rank(query)).startsWith(best);
    }

    @Test
    void findsNothingForWordsThatSayNothing() {
        assertThat(INDEX.rank("what is the")).isEmpty();
        assertThat(INDEX.rank("\0 *:* AND (\"")).isEmpty();
    }
}
