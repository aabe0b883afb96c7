package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.state.RunState;
import java.util.List;

/** Store the entries, and only then carry out the commands. {@code state} already holds the entries. */
public record Decision(RunState state, List<Entry> entries, List<Command> commands, Verdict verdict) {

    /** What became of the event, for whoever brought it. Only {@link #APPLIED} changes anything. */
    public record Verdict(Kind kind, String detail) {
        public static final Verdict APPLIED = new Verdict(Kind.APPLIED, "");
        public static final Verdict REPEATED = new Verdict(Kind.REPEATED, "");
        public static final Verdict LATE = new Verdict(Kind.LATE, "");
        public static final Verdict UNKNOWN = new Verdict(Kind.UNKNOWN, "");

        public enum Kind {
            APPLIED,
            /** The same has happened before. */
            REPEATED,
            /** What it concerns has ended in another way. */
            LATE,
            /** It names no call of this run. */
            UNKNOWN,
            /** It goes against something that has happened. */
            CONTRARY,
            INVALID
        }

        /** The event holds, whether this or an earlier copy of it was applied. */
        public boolean stands() {
            return kind == Kind.APPLIED || kind == Kind.REPEATED;
        }
    }
}
