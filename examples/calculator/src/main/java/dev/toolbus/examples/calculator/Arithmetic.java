package dev.toolbus.examples.calculator;

import dev.toolbus.sdk.ToolException;
import java.math.BigDecimal;
import java.math.MathContext;

/** Decimal operations that are exact whenever the result has a finite form, and rounded to 34 digits otherwise. */
final class Arithmetic {
    /** Bounds the work of every operation, and keeps results within what JSON parsers take. */
    static final int MAX_DIGITS = 900;

    private Arithmetic() {}

    static BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
        requireNonZero(divisor);
        try {
            return dividend.divide(divisor);
        } catch (ArithmeticException recurring) {
            return dividend.divide(divisor, MathContext.DECIMAL128);
        }
    }

    static BigDecimal remainder(BigDecimal dividend, BigDecimal divisor) {
        requireNonZero(divisor);
        return dividend.remainder(divisor);
    }

    static BigDecimal power(BigDecimal base, BigDecimal exponent) {
        if (exponent.stripTrailingZeros().scale() > 0) {
            throw new ToolException(
                    "The exponent %s is not a whole number. For a square root use sqrt().".formatted(exponent));
        }
        if (exponent.abs().compareTo(BigDecimal.valueOf(100_000)) > 0) {
            throw tooManyDigits();
        }
        int times = exponent.abs().intValueExact();
        BigDecimal factor = base.stripTrailingZeros();
        // Compound interest, such as 1.004^360, has too many digits to write out but is worth answering.
        BigDecimal rounded = bounded(factor.pow(times, MathContext.DECIMAL128));
        boolean writable =
                (long) factor.scale() * times + Math.max(1, rounded.precision() - rounded.scale()) <= MAX_DIGITS;
        BigDecimal product = writable || factor.scale() <= 0 ? factor.pow(times) : rounded;
        return exponent.signum() < 0 ? divide(BigDecimal.ONE, product) : product;
    }

    static BigDecimal squareRoot(BigDecimal value) {
        if (value.signum() < 0) {
            throw new ToolException("%s is negative and has no real square root.".formatted(value));
        }
        BigDecimal root = value.sqrt(new MathContext(value.precision() + 1));
        return root.multiply(root).compareTo(value) == 0 ? root : value.sqrt(MathContext.DECIMAL128);
    }

    /** The value without trailing zeros after the point, if it can be written out in {@link #MAX_DIGITS}. */
    static BigDecimal bounded(BigDecimal value) {
        BigDecimal plain = value.scale() == 0 ? value : value.stripTrailingZeros();
        long wholeDigits = Math.max(1, (long) plain.precision() - plain.scale());
        if (wholeDigits + Math.max(0, plain.scale()) > MAX_DIGITS) {
            throw tooManyDigits();
        }
        return plain.scale() < 0 ? plain.setScale(0) : plain;
    }

    private static void requireNonZero(BigDecimal divisor) {
        if (divisor.signum() == 0) {
            throw new ToolException("Division by zero has no result.");
        }
    }

    private static ToolException tooManyDigits() {
        return new ToolException("A number would have over %d digits. Use smaller numbers.".formatted(MAX_DIGITS));
    }
}
