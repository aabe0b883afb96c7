package dev.toolbus.tools.catalog.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PriceTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            $17.49                   | PLAIN           | 17.49      |
            17                       | PLAIN           | 17.00      |
            17,5 zł                  | PLAIN           | 17.50      |
            USD 17.49                | PLAIN           | 17.49      |
            US $17.49                | PLAIN           | 17.49      |
            17,- €                   | PLAIN           | 17.00      |
            $.99                     | PLAIN           | 0.99       |
            0.125                    | PLAIN           | 0.125      |
            17.489999999999998       | PLAIN           | 17.49      |
            1.2E+03                  | PLAIN           | 1200.00    |
            From $5.00               | PLAIN           | 5.00       |
            $19.99 & FREE Shipping   | PLAIN           | 19.99      |
            $1,179.99                | THOUSANDS       | 1179.99    |
            1.179,99 €               | THOUSANDS       | 1179.99    |
            1 179,99                 | THOUSANDS       | 1179.99    |
            CHF 1'179.99             | THOUSANDS       | 1179.99    |
            1,234,567                | THOUSANDS       | 1234567.00 |
            ₹1,23,456.00             | THOUSANDS       | 123456.00  |
            $74.99 - $249.99         | RANGE           | 74.99      | 249.99
            $895.00 - $2,497.50      | RANGE           | 895.00     | 2497.50
            74,99–249,99 €           | RANGE           | 74.99      | 249.99
            $6.94 $ 6 . 94           | REPEATED        | 6.94       |
            $8.99 $ 8                | REPEATED        | 8.99       |
            $ 12 63                  | SPACE_FOR_POINT | 12.63      |
            $ 19 99 $39.95 #list {}  | SPACE_FOR_POINT | 19.99      |
            """)
    void reads(String cell, Price.Form form, BigDecimal amount, BigDecimal upTo) {
        assertThat(Price.parse(cell, Optional.empty())).isEqualTo(new Price(form, amount, upTo));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "Total price:",
                "from 2 sellers",
                "Currently unavailable.",
                "2 for $5",
                "-4.00",
                "$4.99 shipping",
                "$5 off",
                "2026-01-31",
                "1.2.3",
                "N/A",
                "Free shipping when you order $25.00 of toys"
            })
    void findsNoPrice(String cell) {
        assertThat(Price.parse(cell, Optional.of(DecimalMark.POINT)).amount()).isNull();
    }

    @Test
    void neverGuessesThousandsOrDecimals() {
        assertThat(Price.parse("1,250", Optional.of(DecimalMark.POINT)).amount())
                .isEqualTo("1250.00");
        assertThat(Price.parse("1,250", Optional.of(DecimalMark.COMMA)).amount())
                .isEqualTo("1.25");
        assertThatThrownBy(() -> Price.parse("1,250", Optional.empty())).hasMessageContaining("--decimal-mark");
    }
}
