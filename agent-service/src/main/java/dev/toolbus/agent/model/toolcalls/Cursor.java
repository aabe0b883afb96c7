package dev.toolbus.agent.model.toolcalls;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A position in a finished text. It only moves forward, which keeps every parser linear. */
final class Cursor {
    private static final int MAX_NAME = 200;

    private final String text;
    private final boolean cutOff;
    private int at;

    Cursor(String text) {
        this(text, 0, false);
    }

    /** {@code cutOff}: the text ends because a limit stopped the model. */
    Cursor(String text, int at, boolean cutOff) {
        this.text = text;
        this.cutOff = cutOff;
        this.at = at;
    }

    int position() {
        return at;
    }

    boolean atEnd() {
        return at >= text.length();
    }

    boolean atIntendedEnd() {
        return atEnd() && !cutOff;
    }

    /** The next character that is not white space, or NUL at the end. */
    char peek() {
        while (!atEnd() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return atEnd() ? 0 : text.charAt(at);
    }

    char next() throws Unreadable {
        if (atEnd()) {
            throw new Unreadable(Unreadable.CUT_OFF);
        }
        return text.charAt(at++);
    }

    /** Whether the token comes next, after any white space. */
    boolean sees(String token) {
        peek();
        return touches(token);
    }

    boolean sees(Pattern pattern) {
        peek();
        return pattern.matcher(text).region(at, text.length()).lookingAt();
    }

    /** Moves to straight after the last of the matches that come next, with only white space between them. */
    void skipAll(Pattern pattern) {
        Matcher matcher = pattern.matcher(text);
        for (Cursor ahead = fork();
                ahead.peek() != 0 && matcher.region(ahead.at, text.length()).lookingAt(); ) {
            at = matcher.end();
            ahead.at = at;
        }
    }

    boolean touches(String token) {
        return text.startsWith(token, at);
    }

    boolean take(String token) {
        boolean seen = sees(token);
        skip(seen ? token.length() : 0);
        return seen;
    }

    boolean takeAny(String... tokens) {
        for (String token : tokens) {
            if (take(token)) {
                return true;
            }
        }
        return false;
    }

    void expect(String token) throws Unreadable {
        if (!take(token)) {
            throw expected(token);
        }
    }

    void skip(int characters) {
        at += characters;
    }

    void moveTo(int position) {
        at = position;
    }

    String ahead(int characters) {
        return text.substring(at, Math.min(text.length(), at + characters));
    }

    /** The name of a tool or of a parameter. */
    String name() throws Unreadable {
        peek();
        int start = at;
        while (!atEnd() && at - start < MAX_NAME && isNamePart(text.charAt(at))) {
            at++;
        }
        if (at == start) {
            throw expected("a name");
        }
        return text.substring(start, at);
    }

    /** The text before the token, which is taken too. */
    String until(String token) throws Unreadable {
        int start = at;
        int end = text.indexOf(token, at);
        at = end < 0 ? text.length() : end + token.length();
        if (end < 0) {
            throw new Unreadable(Unreadable.CUT_OFF);
        }
        return text.substring(start, end);
    }

    /** A second cursor, for looking ahead. */
    Cursor fork() {
        return new Cursor(text, at, cutOff);
    }

    String since(int start) {
        return text.substring(start, at);
    }

    Unreadable expected(String what) {
        peek();
        return new Unreadable(atEnd() ? Unreadable.CUT_OFF : "expected " + what + " before `" + ahead(20) + "`");
    }

    private static boolean isNamePart(char c) {
        return Character.isLetterOrDigit(c) || c == '_' || c == '-' || c == '.' || c == '/';
    }
}
