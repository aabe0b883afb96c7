package dev.toolbus.tools.catalog.csv;

import dev.toolbus.text.Words;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A price as shops print it and scrapers mangle it. It must begin its cell: an amount in a sentence is no price. */
record Price(
        Form form, @Nullable BigDecimal amount, @Nullable BigDecimal upTo) {
    enum Form {
        PLAIN,
        THOUSANDS,
        RANGE,
        REPEATED,
        SPACE_FOR_POINT,
        NONE
    }

    private static final Price NONE = new Price(Form.NONE, null, null);
    private static final int MAX_LENGTH = 100;
    private static final String CURRENCY =
            "(?:(?:[A-Z]{1,3} ?)?\\p{Sc}|(?i:usd|eur|gbp|pln|chf|cad|aud|nzd|jpy|cny|inr|sek"
                    + "|nok|dkk|czk|huf|ron|brl|mxn|zar|zł|kč|kr|ft|lei|rs|fr|euros?|dollars?)\\.?(?!\\p{L}))";
    private static final String GROUPED =
            "[1-9]\\d{0,2}(?:(?:(?:,\\d\\d)*(?:,\\d{3})+)(?:\\.\\d+)?|(?:\\.\\d{3})+(?:,\\d+)?|(?:[ '’]\\d{3})+(?:[.,]\\d+)?)";
    private static final String NUMBER = "(?:" + GROUPED + "|\\d+(?:[.,]\\d+)?(?:[eE][+-]?\\d{1,2})?|[.,]\\d+)";
    private static final Pattern AMOUNT =
            Pattern.compile("(?<before>" + CURRENCY + ")? ?(?:(?<units>\\d+) (?:[.,] ?)?(?<cents>\\d\\d)|(?<number>"
                    + NUMBER + "))(?![.,]?\\d)(?:[.,]-{1,2}(?! ?\\d))?(?: ?(?<after>" + CURRENCY + ")(?! ?\\d))?");
    private static final Pattern LABEL = Pattern.compile("(?i)^(?:'|(?:from|only|now|sale|price):? )+");
    private static final Pattern DASH = Pattern.compile("(?i) ?(?:[-–—]|to) ?");
    private static final Pattern EACH = Pattern.compile("(?i)\\.?| ?(?:each|ea\\.?|/.*|per .*)");
    private static final Pattern OTHER_CHARGE =
            Pattern.compile("(?i) ?(?:for )?(?:shipping|delivery|postage|off|coupon|discount|[km]\\b).*");
    private static final Pattern AMBIGUOUS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");

    static Price parse(String cell, Optional<DecimalMark> mark) {
        String start =
                Normalizer.normalize(cell.substring(0, Math.min(cell.length(), MAX_LENGTH)), Normalizer.Form.NFKC);
        String text = LABEL.matcher(start).replaceFirst("");
        Matcher first = AMOUNT.matcher(text);
        if (!first.lookingAt()) {
            return NONE;
        }
        String rest = text.substring(first.end());
        Matcher dash = DASH.matcher(rest);
        if (dash.lookingAt()) {
            Matcher second = AMOUNT.matcher(rest.substring(dash.end()));
            if (second.lookingAt() && (hasCurrency(first) || hasCurrency(second) || second.matches())) {
                return range(amount(first, mark), amount(second, mark));
            }
        }
        if (hasCurrency(first)
                ? OTHER_CHARGE.matcher(rest).matches()
                : !EACH.matcher(rest).matches()) {
            return NONE;
        }
        BigDecimal amount = amount(first, mark);
        return new Price(form(first, amount, rest), amount, null);
    }

    private static Price range(BigDecimal one, BigDecimal other) {
        return new Price(Form.RANGE, one.min(other), one.max(other));
    }

    private static Form form(Matcher found, BigDecimal amount, String rest) {
        if (found.group("cents") != null) {
            return Form.SPACE_FOR_POINT;
        }
        if (AMOUNT.matcher(rest.strip()).lookingAt()) {
            return Form.REPEATED;
        }
        return found.group("number").matches(GROUPED) && amount.intValue() >= 1000 ? Form.THOUSANDS : Form.PLAIN;
    }

    private static boolean hasCurrency(Matcher found) {
        return found.group("before") != null || found.group("after") != null;
    }

    /** Rounded to four places, which also undoes a spreadsheet's 17.489999999999998. */
    private static BigDecimal amount(Matcher found, Optional<DecimalMark> mark) {
        String digits = found.group("cents") != null
                ? found.group("units") + "." + found.group("cents")
                : withPoint(found.group("number").replaceAll("[ '’]", ""), mark);
        BigDecimal amount =
                new BigDecimal(digits).setScale(4, RoundingMode.HALF_UP).stripTrailingZeros();
        return amount.setScale(Math.max(2, amount.scale()), RoundingMode.UNNECESSARY);
    }

    private static String withPoint(String number, Optional<DecimalMark> mark) {
        int last = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
        if (last < 0) {
            return number;
        }
        char sign = number.charAt(last);
        boolean decimal = AMBIGUOUS.matcher(number).matches()
                ? mark.orElseThrow(() -> ambiguous(number)).sign == sign
                : number.indexOf(sign) == last;
        return number.substring(0, last).replaceAll("[.,]", "") + (decimal ? "." : "") + number.substring(last + 1);
    }

    private static BadFile ambiguous(String number) {
        return new BadFile(
                "the price %s could be in thousands or have three decimals. Give --decimal-mark point or comma.",
                Words.quote(number));
    }
}
