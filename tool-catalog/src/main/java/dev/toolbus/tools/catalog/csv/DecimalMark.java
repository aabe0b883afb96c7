package dev.toolbus.tools.catalog.csv;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decides whether 1,250 is a little over one or well over a thousand. */
public enum DecimalMark {
    POINT('.'),
    COMMA(',');

    final char sign;
    private final Pattern cents;

    DecimalMark(char sign) {
        this.sign = sign;
        this.cents = Pattern.compile("\\d[" + sign + "]\\d{1,2}(?!\\d)");
    }

    /** The mark that a file's other prices use, if at least nine in ten agree. */
    static Optional<DecimalMark> usedIn(List<String> prices) {
        long points = prices.stream().filter(POINT.cents.asPredicate()).count();
        long commas = prices.stream().filter(COMMA.cents.asPredicate()).count();
        if (points + commas == 0 || Math.min(points, commas) * 10 > points + commas) {
            return Optional.empty();
        }
        return Optional.of(points > commas ? POINT : COMMA);
    }
}
