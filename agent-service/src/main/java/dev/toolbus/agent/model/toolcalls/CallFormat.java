package dev.toolbus.agent.model.toolcalls;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One way in which models write calls as text. {@link Openings} lists them all. */
interface CallFormat {
    /** White space. Openings are bounded, so that text is delayed only briefly and scanning stays linear. */
    String GAP = "\\s{0,64}+";

    String NAME = "[\\w./-]{1,200}+";

    /** Rules out a marker that is the subject of a sentence. */
    String NO_PROSE = "(?! \\p{L}{1,30}+[ ,])";

    /** How such a call begins: a regular expression without capturing groups. */
    String opening();

    /** Reads from the opening to the end of the last call's arguments. */
    List<WrittenCall> read(Cursor in) throws Unreadable;

    /** A format without a marker counts only as the whole reply, and only for tools that were offered. */
    default boolean bare() {
        return false;
    }

    /** Tags that any XML might hold count, without a marker before them, only for tools that were offered. */
    default boolean ordinary() {
        return false;
    }

    static String anyOf(String... tokens) {
        return Stream.of(tokens).map(Pattern::quote).collect(Collectors.joining("|"));
    }
}
