package dev.toolbus.agent.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrictJsonTest {
    record Line(String product, @Nullable Integer unitCount) {}

    record Order(
            @Nullable List<Line> lines,
            @Nullable Boolean paid,
            @Nullable JsonNode extra) {}

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"payed": true}                                         | payed               | 'extra', 'lines', 'paid'
            {"paid": "true"}                                        | paid                | true or false
            {"paid": 1}                                             | paid                | true or false
            {"lines": {}}                                           | lines               | an array
            {"lines": [null]}                                       | lines[0]            | missing or null
            {"lines": [{}]}                                         | lines[0].product    | missing or null
            {"lines": [{"product": 7}]}                             | lines[0].product    | a string
            {"lines": [{"product": "a", "unit_count": 1.5}]}        | lines[0].unit_count | a whole number
            {"lines": [{"product": "a", "unit_count": "1"}]}        | lines[0].unit_count | a whole number
            {"lines": [{"product": "a", "unit_count": 4000000000}]} | lines[0].unit_count | a smaller number
            {"extra": 1e99999999999}                                | extra               | a smaller number
            {"paid": true, "paid": false}                           |                     | given twice
            {"paid": tru                                            |                     | line 1, column
            {} {}                                                   |                     | one JSON object
            null                                                    |                     | not null
            """)
    void namesTheFieldAndWhatItTakes(String body, String field, String remedy) {
        Refusal refusal = catchThrowableOfType(Refusal.class, () -> StrictJson.read(body, Order.class));

        assertThat(refusal).hasMessageContaining(remedy);
        assertThat(refusal.field().orElse(null)).isEqualTo(field);
    }

    @Test
    void roundsNoNumber() {
        String exact = "[12345678901234567890123,0.10000000000000000000001,1.50]";

        assertThat(StrictJson.read("{\"extra\":" + exact + "}", Order.class)
                        .extra()
                        .toString())
                .isEqualTo(exact);
    }

    @Test
    void refusesDeepNesting() {
        String deep = "{\"extra\":" + "[".repeat(100_000);

        assertThatThrownBy(() -> StrictJson.read(deep, Order.class)).hasMessageContaining("100 levels");
    }
}
