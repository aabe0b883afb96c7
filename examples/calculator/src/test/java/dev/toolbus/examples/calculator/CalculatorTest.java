package dev.toolbus.examples.calculator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolbus.sdk.ToolException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalculatorTest {
    private final Calculator calculator = new Calculator();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.1 + 0.2                | 0.3
            2 + 3 * 4                | 14
            (2 + 3) * 4.5            | 22.5
            10 - 4 - 3               | 3
            100 / 8 / 5              | 2.5
            1 / 3                    | 0.3333333333333333333333333333333333
            -2^2                     | -4
            2^3^2                    | 512
            2 ** -2                  | 0.25
            2^128                    | 340282366920938463463374607431768211456
            1.05^3                   | 1.157625
            0^0                      | 1
            17 % 5                   | 2
            1.5e3 * 2                | 3000
            6 × 7 ÷ 2 − .5           | 20.5
            9007199254740993 + 0     | 9007199254740993
            sqrt(144) + sqrt(0.25)   | 12.5
            sqrt(2)                  | 1.414213562373095048801688724209698
            sqrt((10^40 + 1)^2)      | 10000000000000000000000000000000000000001
            """)
    void calculates(String expression, String result) {
        assertThat(calculator.calculator(expression).result()).hasToString(result);
    }

    @Test
    void roundsAPowerThatIsTooLongToWriteOut() {
        assertThat(calculator.calculator("1.004^360").result().toString())
                .startsWith("4.2085")
                .hasSizeLessThanOrEqualTo(35);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1 / (2 - 2)      | Division by zero
            1 % 0            | Division by zero
            0^-1             | Division by zero
            ""               | Expected a number at position 1, but found the end
            2 +* 3           | Expected a number at position 4, but found '*'
            1,000            | Expected an operator (+ - * / % ^) at position 2, but found ','
            (1 + 2           | Expected ')'
            System.exit(0)   | found 'S'
            2^0.5            | use sqrt()
            sqrt(-4)         | -4 is negative
            9^9^9            | over 900 digits
            9^99999          | over 900 digits
            1e999999 + 1     | over 900 digits
            1e-999999        | over 900 digits
            """)
    void saysWhatIsWrong(String expression, String message) {
        assertThatThrownBy(() -> calculator.calculator(expression))
                .isInstanceOf(ToolException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({"(", "-", "2^"})
    void refusesDeepNesting(String opening) {
        assertThatThrownBy(() -> calculator.calculator(opening.repeat(400) + "1"))
                .hasMessageContaining("nested over 100 deep");
    }
}
