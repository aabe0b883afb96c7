package dev.toolbus.examples.calculator;

import static dev.toolbus.examples.calculator.Arithmetic.bounded;

import dev.toolbus.sdk.ToolException;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Evaluates by recursive descent: one method for each level of precedence, loosest first. */
final class Expression {
    private static final int MAX_DEPTH = 100;
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,6})?");

    private final String text;
    private int position;
    private int depth;

    private Expression(String text) {
        this.text = text;
    }

    static BigDecimal evaluate(String text) {
        Expression expression = new Expression(text);
        BigDecimal value = expression.sum();
        if (expression.position < text.length()) {
            throw expression.expected("an operator (+ - * / % ^)");
        }
        return value;
    }

    private BigDecimal sum() {
        BigDecimal value = product();
        while (true) {
            if (take("+")) {
                value = bounded(value.add(product()));
            } else if (take("-") || take("−")) {
                value = bounded(value.subtract(product()));
            } else {
                return value;
            }
        }
    }

    private BigDecimal product() {
        BigDecimal value = signed();
        while (true) {
            if (take("*") || take("×")) {
                value = bounded(value.multiply(signed()));
            } else if (take("/") || take("÷")) {
                value = bounded(Arithmetic.divide(value, signed()));
            } else if (take("%")) {
                value = bounded(Arithmetic.remainder(value, signed()));
            } else {
                return value;
            }
        }
    }

    /** Every kind of nesting passes through here. */
    private BigDecimal signed() {
        if (++depth > MAX_DEPTH) {
            throw new ToolException("The expression is nested over %d deep. Split it up.".formatted(MAX_DEPTH));
        }
        BigDecimal value;
        if (take("-") || take("−")) {
            value = signed().negate();
        } else {
            value = take("+") ? signed() : power();
        }
        depth--;
        return value;
    }

    private BigDecimal power() {
        BigDecimal base = operand();
        return take("^") || take("**") ? bounded(Arithmetic.power(base, signed())) : base;
    }

    private BigDecimal operand() {
        if (take("sqrt")) {
            require("(");
            return bounded(Arithmetic.squareRoot(restOfParentheses()));
        }
        if (take("(")) {
            return restOfParentheses();
        }
        Matcher number = NUMBER.matcher(text).region(position, text.length());
        if (!number.lookingAt()) {
            throw expected("a number");
        }
        position = number.end();
        return bounded(new BigDecimal(number.group()));
    }

    private BigDecimal restOfParentheses() {
        BigDecimal value = sum();
        require(")");
        return value;
    }

    private void require(String symbol) {
        if (!take(symbol)) {
            throw expected("'" + symbol + "'");
        }
    }

    private boolean take(String symbol) {
        while (position < text.length()
                && (Character.isWhitespace(text.charAt(position)) || Character.isSpaceChar(text.charAt(position)))) {
            position++;
        }
        boolean found = text.startsWith(symbol, position);
        if (found) {
            position += symbol.length();
        }
        return found;
    }

    private ToolException expected(String what) {
        String found =
                position < text.length() ? "'" + Character.toString(text.codePointAt(position)) + "'" : "the end";
        return new ToolException("Expected %s at position %d, but found %s. Write it like (1200.5 + 3) * 4."
                .formatted(what, position + 1, found));
    }
}
