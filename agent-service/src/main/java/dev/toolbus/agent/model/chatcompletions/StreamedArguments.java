package dev.toolbus.agent.model.chatcompletions;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.model.toolcalls.ArgumentText;
import dev.toolbus.agent.model.toolcalls.Unreadable;

/** One call's arguments, from pieces that either follow each other or each repeat all that came before. */
final class StreamedArguments {
    private final StringBuilder joined = new StringBuilder();
    private Nesting nesting = new Nesting();
    private String last = "";
    private boolean cumulative;

    /** Returns what is new in the piece. */
    String append(String piece) {
        if (piece.isEmpty()) {
            return "";
        }
        int known = cumulative ? last.length() : joined.length();
        cumulative = areRepeatedIn(piece);
        if (cumulative) {
            nesting = new Nesting();
        }
        nesting.read(piece);
        joined.append(piece);
        last = piece;
        return cumulative ? piece.substring(known) : piece;
    }

    boolean areRepeatedIn(String piece) {
        if (!cumulative && joined.length() > piece.length()) {
            return false;
        }
        String known = cumulative ? last : joined.toString();
        return !known.isBlank() && piece.startsWith(known);
    }

    boolean isBlank() {
        return last.isEmpty();
    }

    /** Nothing yet, or only the placeholder {@code {}}. */
    boolean isEmpty() {
        return !nesting.hasContent;
    }

    boolean isComplete() {
        return nesting.hasContent && nesting.depth == 0;
    }

    boolean isOpen() {
        return nesting.depth > 0;
    }

    ObjectNode read() throws Unreadable {
        try {
            return ArgumentText.toObject(TextNode.valueOf(joined.toString()));
        } catch (Unreadable e) {
            if (!cumulative) {
                throw e;
            }
            return ArgumentText.toObject(TextNode.valueOf(last));
        }
    }

    private static final class Nesting {
        private int depth;
        private boolean hasContent;
        private boolean inString;
        private boolean escaped;

        void read(String piece) {
            for (int i = 0; i < piece.length(); i++) {
                char c = piece.charAt(i);
                if (escaped) {
                    escaped = false;
                } else if (inString) {
                    escaped = c == '\\';
                    inString = c != '"';
                } else if (c == '{' || c == '}') {
                    depth += c == '{' ? 1 : -1;
                } else if (c > ' ') {
                    hasContent = true;
                    inString = c == '"';
                }
            }
        }
    }
}
