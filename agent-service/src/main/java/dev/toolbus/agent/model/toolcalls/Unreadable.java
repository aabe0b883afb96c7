package dev.toolbus.agent.model.toolcalls;

/** Text that is not what it began as. The message is for the model that wrote it. */
public final class Unreadable extends Exception {
    public static final String CUT_OFF = "it was cut off before its end";

    public Unreadable(String reason) {
        super(reason, null, false, false);
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
