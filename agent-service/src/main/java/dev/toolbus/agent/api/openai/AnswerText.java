package dev.toolbus.agent.api.openai;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Decides what of a run's text is streamed. The protocol cannot take text back, and only a step's end shows whether its
 * text is the answer or a remark before a tool call. Remarks are short, so the start of each step is held back.
 */
final class AnswerText {
    private static final String GAP = "\n\n";

    private final int holdBack;
    private final List<String> held = new ArrayList<>();
    /** What the client has of the latest step that spoke. */
    private final StringBuilder sent = new StringBuilder();

    private int heard;
    private boolean paused;
    private boolean stepOver;
    private boolean gapOwed;

    AnswerText(int holdBack) {
        this.holdBack = holdBack;
    }

    /** Gives the pieces to send now. */
    List<String> hear(String piece) {
        if (stepOver) {
            leaveStep();
        }
        held.add(piece);
        heard += piece.length();
        return paused || heard <= holdBack ? List.of() : release();
    }

    /** The model is asked again. If the client has some of the first attempt, the second must be seen whole. */
    void restart() {
        if (!stepOver) {
            held.clear();
            heard = 0;
            paused = !sent.isEmpty();
        }
    }

    /** It made calls, or its text was sent back to the model. What the client has of it stands as a remark. */
    void stepWasNoAnswer() {
        stepOver = true;
    }

    /** The pieces that complete the answer, or empty if the client has the start of a reply that was abandoned. */
    Optional<List<String>> finish(String answer) {
        String have = sent.toString();
        if (!answer.startsWith(have)) {
            if (have.strip().equals(answer.strip())) {
                return Optional.of(List.of());
            }
            if (paused && !stepOver) {
                return Optional.empty();
            }
            leaveStep();
        }
        String rest = answer.substring(sent.length());
        if (!rest.equals(String.join("", held))) {
            held.clear();
            held.add(rest);
        }
        return Optional.of(rest.isEmpty() ? List.of() : release());
    }

    private void leaveStep() {
        gapOwed |= !sent.isEmpty();
        sent.setLength(0);
        held.clear();
        heard = 0;
        paused = false;
        stepOver = false;
    }

    private List<String> release() {
        List<String> pieces = new ArrayList<>(held);
        held.forEach(sent::append);
        held.clear();
        if (gapOwed) {
            pieces.add(0, GAP);
            gapOwed = false;
        }
        return pieces;
    }
}
