package dev.toolbus.agent.model.toolcalls;

import java.util.List;
import java.util.Locale;

/** The answer so far, and whether markup at its end would be shown to the reader rather than meant. */
final class Prose {
    private static final int FENCE = 3;
    private static final int CODE_INDENT = 4;
    private static final int LEAD_IN = 120;
    private static final List<String> EXAMPLE_CUES = List.of(
            "for example",
            "an example",
            "example:",
            "e.g.",
            "for instance",
            "look like",
            "looks like",
            "like this",
            "like so",
            "would be",
            "would write",
            "would send",
            "syntax",
            "the format");

    private final StringBuilder text = new StringBuilder();
    private char last;
    private int lastVisible = -1;
    private int indent;
    private boolean lineBegun;
    private boolean blockQuote;
    private boolean inQuotes;
    private int run;
    private boolean runBeginsLine;
    private char fence;
    private int fenceLength;
    private boolean fenceOnThisLine;
    private int spanLength;

    void append(char c) {
        boolean blank = Character.isWhitespace(c);
        if (blank && text.isEmpty()) {
            return;
        }
        if (c != last) {
            endRun();
        }
        if (c == '`' || c == '~') {
            runBeginsLine = run++ == 0 ? !lineBegun : runBeginsLine;
        } else if (c == '"' && last != '\\') {
            // After a letter or digit it may close a quotation, but otherwise means inches.
            inQuotes = !inQuotes && !Character.isLetterOrDigit(last);
        }
        if (c == '\n') {
            endLine();
        } else if (!blank) {
            blockQuote |= !lineBegun && c == '>';
            lineBegun = true;
            lastVisible = text.length();
        } else if (!lineBegun) {
            indent += c == '\t' ? CODE_INDENT : 1;
        }
        text.append(c);
        last = c;
    }

    /** What comes next is no part of the sentence before. */
    void interrupt() {
        endRun();
        endLine();
        last = '\n';
    }

    boolean inCode() {
        endRun();
        return fence != 0 || spanLength > 0;
    }

    /** In code, in a quotation, or in the middle of a sentence. */
    boolean mentions() {
        if (inCode() || blockQuote || inQuotes) {
            return true;
        }
        if (!lineBegun) {
            return indent >= CODE_INDENT;
        }
        char before = text.charAt(lastVisible);
        return last == ' ' ? Character.isLetter(before) || before == ',' : "'(“‘«".indexOf(last) >= 0;
    }

    boolean introducesExample() {
        if (!endsIn(":")) {
            return false;
        }
        String leadIn = text.substring(Math.max(0, lastVisible - LEAD_IN), lastVisible + 1)
                .toLowerCase(Locale.ROOT);
        return EXAMPLE_CUES.stream().anyMatch(leadIn.substring(leadIn.lastIndexOf('\n') + 1)::contains);
    }

    boolean endsIn(String anyOf) {
        return lastVisible >= 0 && anyOf.indexOf(text.charAt(lastVisible)) >= 0;
    }

    boolean lineBegun() {
        return lineBegun;
    }

    StringBuilder text() {
        return text;
    }

    private void endRun() {
        if (run == 0) {
            return;
        }
        if (fence != 0) {
            fence = last == fence && run >= fenceLength && (runBeginsLine || fenceOnThisLine) ? 0 : fence;
        } else if (run >= FENCE && spanLength == 0 && (runBeginsLine || last == '`')) {
            fence = last;
            fenceLength = run;
            fenceOnThisLine = true;
        } else if (last == '`') {
            spanLength = spanLength == 0 ? run : spanLength == run ? 0 : spanLength;
        }
        run = 0;
    }

    private void endLine() {
        lineBegun = false;
        blockQuote = false;
        inQuotes = false;
        fenceOnThisLine = false;
        spanLength = 0;
        indent = 0;
    }
}
