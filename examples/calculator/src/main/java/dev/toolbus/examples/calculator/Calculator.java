package dev.toolbus.examples.calculator;

import static dev.toolbus.sdk.Effect.READ_ONLY;

import dev.toolbus.sdk.Param;
import dev.toolbus.sdk.Tool;
import java.math.BigDecimal;

public class Calculator {
    public record Answer(BigDecimal result) {}

    @Tool(description = "Calculates an arithmetic expression exactly, in decimal.", effect = READ_ONLY)
    public Answer calculator(
            @Param(value = "Numbers, + - * / % ^, parentheses and sqrt(), e.g. (2 + 3) * 4.5", maxLength = 1000)
                    String expression) {
        return new Answer(Expression.evaluate(expression));
    }
}
