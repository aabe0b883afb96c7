package dev.toolbus.agent.model.toolcalls;

import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.model.toolcalls.Openings.Opening;
import dev.toolbus.agent.model.toolcalls.Openings.Other;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a reply's text into answer, reasoning and calls as it arrives. The answer is passed on at once, except for a
 * few characters that may begin markup, and for whatever follows a call: calls are read when the reply has ended. Each
 * character is looked at a bounded number of times, and the result does not depend on how the text was cut.
 */
public final class TextScanner {
    private final StringBuilder raw = new StringBuilder();
    private final List<WrittenCall> calls = new ArrayList<>();
    private final OfferedTools offer;
    private final ReplyListener listener;
    private Prose prose = new Prose();
    private @Nullable Openings openings;
    private @Nullable CallReader reader;
    private @Nullable String thoughtEnd;
    private boolean thoughtSeen;
    private boolean exampleSeen;
    private boolean wrapped;
    private boolean answering;
    private boolean waitingForEnd;
    private int at;
    private int told;

    public TextScanner(OfferedTools offer, ReplyListener listener) {
        this.offer = offer;
        this.listener = listener;
    }

    public void append(String piece) {
        raw.append(piece);
        if (!waitingForEnd) {
            scan();
            tell();
        }
    }

    /** Returns the answer; {@link #calls} is then complete. */
    public String finish(boolean cutOff) {
        reader = new CallReader(raw.toString(), cutOff, offer);
        scan();
        WrittenCall unmarked =
                calls.isEmpty() && !answering ? CallReader.unmarked(prose.text().toString(), offer) : null;
        if (unmarked != null) {
            forgetAll();
            calls.add(unmarked);
        }
        tell();
        String answer = prose.text().toString();
        return calls.isEmpty() && !wrapped ? answer : answer.stripTrailing();
    }

    /** A scanner of the same text that takes none of it for a call. */
    public TextScanner withoutCalls() {
        TextScanner plain = new TextScanner(offer.forbidden(), listener);
        listener.restarted();
        plain.append(raw.toString());
        return plain;
    }

    public List<WrittenCall> calls() {
        return calls;
    }

    private void scan() {
        boolean moved = true;
        while (moved && at < raw.length()) {
            moved = thoughtEnd == null ? step() : skipThought(thoughtEnd);
        }
    }

    private boolean step() {
        char c = raw.charAt(at);
        boolean start = prose.text().isEmpty();
        if (!mayOpen(c) || prose.inCode()) {
            return keep(1);
        }
        if (openings == null) {
            openings = new Openings(raw, offer.mayCall());
        }
        Opening opening = openings.at(at, raw.length(), start, reader != null);
        if (opening == Other.UNDECIDED) {
            return false;
        }
        if (opening == Other.TEXT) {
            return keep(1);
        }
        if (opening instanceof Openings.Call call) {
            // Markup that runs on from an example is more of that example.
            boolean shown =
                    answering || prose.mentions() || prose.introducesExample() || (exampleSeen && prose.endsIn(">}]"));
            return shown ? keepExample(openings.end()) : readCall(call.format());
        }
        return marker(opening, openings.end(), start);
    }

    /** Most markup begins with a bracket. The few that are words begin a line, but for Granite's. */
    private boolean mayOpen(char c) {
        return switch (c) {
            case '<', '[', ']' -> true;
            case '{', '◁' -> prose.text().isEmpty();
            case 'f', 't' -> !prose.lineBegun();
            case 'H' ->
                !thoughtSeen && Markers.SPOKEN_THOUGHT.matcher(prose.text()).lookingAt();
            default -> false;
        };
    }

    private boolean marker(Opening opening, int end, boolean start) {
        if (!obey(opening, raw.substring(at, end), start)) {
            return keep(end - at);
        }
        at = end;
        return true;
    }

    /** False if the marker is only a part of the answer. */
    private boolean obey(Opening opening, String marker, boolean start) {
        if (opening instanceof Openings.Thought thought) {
            thoughtSeen = true;
            if (!start && (!thought.anywhere() || prose.mentions())) {
                return false;
            }
            thoughtEnd = thought.close() == null ? "</" + marker.substring(1) : thought.close();
        } else if (opening == Other.END_OF_THOUGHT) {
            boolean mentioned = prose.lineBegun() && prose.mentions() && !marker.endsWith("\n");
            if (mentioned || (thoughtSeen && !start)) {
                return false;
            }
            if (!thoughtSeen) {
                forgetAll();
            }
        } else if (opening == Other.END_OF_SPOKEN_THOUGHT) {
            forgetAll();
        } else if (opening == Other.WRAPPER) {
            boolean wraps = start && thoughtSeen && !offer.asksFor(marker.strip());
            wrapped |= wraps;
            return wraps;
        } else if (opening == Other.END_OF_WRAPPER) {
            return wrapped && !prose.lineBegun();
        } else if (prose.mentions() && !answering) {
            return false;
        } else {
            answering = opening == Other.ANSWER;
        }
        return true;
    }

    private boolean skipThought(String close) {
        int found = raw.indexOf(close, at);
        if (found < 0) {
            at = Math.max(at, raw.length() - close.length());
            return false;
        }
        at = found + close.length();
        thoughtEnd = null;
        return true;
    }

    private boolean readCall(CallFormat format) {
        if (reader == null) {
            waitingForEnd = true;
            return false;
        }
        CallReader.Found found = reader.read(format, at, prose);
        if (found.calls().isEmpty()) {
            return keepExample(Math.max(at + 1, found.end()));
        }
        calls.addAll(found.calls());
        prose.interrupt();
        at = found.end();
        if (found.broken()) {
            // Where a broken call ends is unknown, and one of its strings may hold markup: nothing after it counts.
            Matcher thought = Markers.END_OF_THOUGHT.matcher(raw);
            at = !thoughtSeen && thought.find(at) ? thought.start() : raw.length();
        }
        return true;
    }

    private boolean keepExample(int end) {
        exampleSeen = true;
        return keep(end - at);
    }

    private boolean keep(int characters) {
        for (int end = at + characters; at < end; at++) {
            prose.append(raw.charAt(at));
        }
        return true;
    }

    /** Nothing so far was the answer, and any call in it was a draft. */
    private void forgetAll() {
        if (told > 0) {
            listener.restarted();
        }
        thoughtSeen = true;
        exampleSeen = false;
        prose = new Prose();
        calls.clear();
        told = 0;
    }

    private void tell() {
        StringBuilder answer = prose.text();
        int end = answer.length();
        if (reader == null && end > told && Character.isHighSurrogate(answer.charAt(end - 1))) {
            end--;
        }
        if (end > told) {
            listener.text(answer.substring(told, end));
            told = end;
        }
    }
}
