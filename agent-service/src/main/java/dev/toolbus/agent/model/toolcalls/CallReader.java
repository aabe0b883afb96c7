package dev.toolbus.agent.model.toolcalls;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the calls at an opening of a finished text, and judges from what surrounds them whether they are meant. */
final class CallReader {
    /** Without calls, the text up to {@code end} is part of the answer. */
    record Found(List<WrittenCall> calls, int end, boolean broken) {}

    private static final Pattern WORD = Pattern.compile("[\\w.-]+");
    private static final int NAME_WITHIN = 300;
    private static final int MAX_OPENINGS = 1024;

    private final String text;
    private final int visibleEnd;
    private final boolean cutOff;
    private final OfferedTools offer;
    private @Nullable List<String> foreign;
    private int openings;

    CallReader(String text, boolean cutOff, OfferedTools offer) {
        this.cutOff = cutOff;
        this.text = text;
        this.visibleEnd = text.stripTrailing().length();
        this.offer = offer;
    }

    Found read(CallFormat format, int start, Prose before) {
        Cursor in = new Cursor(text, start, cutOff);
        try {
            if (++openings > MAX_OPENINGS) {
                throw new Unreadable("the reply has more than " + MAX_OPENINGS + " calls");
            }
            List<WrittenCall> calls = format.read(in);
            int argumentsEnd = in.position();
            Closers.skip(in);
            skipSeparator(in);
            boolean plausible =
                    !(format.bare() || format.ordinary()) || calls.stream().anyMatch(call -> offer.offers(call.name()));
            boolean meant = format.bare()
                    ? plausible && in.position() >= visibleEnd
                    : plausible
                            && !sentenceGoesOn(in, before.lineBegun())
                            && !(before.endsIn(":") && endsIn("?"))
                            && !copied(text.substring(start, argumentsEnd));
            return new Found(meant ? calls : List.of(), meant && format.bare() ? text.length() : in.position(), false);
        } catch (Unreadable fault) {
            String name = toolNamedAfter(start);
            boolean meant = format.bare()
                    ? !name.isEmpty() && (in.atEnd() || endsIn("}]"))
                    : !name.isEmpty() || !format.ordinary();
            return new Found(meant ? List.of(WrittenCall.broken(name, fault)) : List.of(), in.position(), meant);
        }
    }

    /**
     * An answer that is nothing but {@code name{…}}, for a tool that was offered. Small models write that, and it is what
     * remains of several forms when a server strips their tokens. Null for any other answer.
     */
    static @Nullable WrittenCall unmarked(String answer, OfferedTools offer) {
        Cursor in = new Cursor(answer);
        try {
            in.take("call:");
            String name = in.name();
            if (!in.sees("{") || !offer.mayCall() || !offer.offers(name)) {
                return null;
            }
            WrittenCall call = new WrittenCall(name, Literals.read(in));
            in.peek();
            return in.atEnd()
                            && offer.foreignTexts().stream()
                                    .noneMatch(other -> skeleton(other).contains(skeleton(answer)))
                    ? call
                    : null;
        } catch (Unreadable notACall) {
            return null;
        }
    }

    private static void skipSeparator(Cursor in) {
        Cursor ahead = in.fork();
        if (ahead.takeAny(",", ";") && ahead.sees("<")) {
            in.moveTo(ahead.position());
        }
    }

    private boolean endsIn(String anyOf) {
        return anyOf.indexOf(text.charAt(visibleEnd - 1)) >= 0;
    }

    private static boolean sentenceGoesOn(Cursor in, boolean afterProse) {
        String next = in.ahead(2) + "\n\n";
        return (next.charAt(0) == ' ' && Character.isLowerCase(next.charAt(1)))
                || (afterProse && ",)\"'`".indexOf(next.charAt(0)) >= 0);
    }

    private boolean copied(String markup) {
        if (foreign == null) {
            foreign = offer.foreignTexts().stream()
                    .filter(other ->
                            other.indexOf('<') >= 0 || other.contains("[TOOL_CALLS]") || other.contains("functools["))
                    .map(CallReader::skeleton)
                    .toList();
        }
        String wanted = foreign.isEmpty() ? "" : skeleton(markup);
        return foreign.stream().anyMatch(other -> other.contains(wanted));
    }

    /** Without white space and JSON's escapes, which differ between a tool's result and a quotation of it. */
    private static String skeleton(String text) {
        StringBuilder kept = new StringBuilder();
        text.replace("\\n", "").chars().filter(c -> c > ' ' && c != '\\').forEach(c -> kept.append((char) c));
        return kept.toString();
    }

    private String toolNamedAfter(int start) {
        return WORD.matcher(text)
                .region(start, Math.min(text.length(), start + NAME_WITHIN))
                .results()
                .map(MatchResult::group)
                .filter(offer::offers)
                .findFirst()
                .orElse("");
    }
}
