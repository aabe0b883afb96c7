package dev.toolbus.sdk;

import org.jspecify.annotations.Nullable;

/**
 * A failure whose message the model reads: say what was wrong and how to mend the call. Of any other exception the model
 * learns only that the tool failed; the rest goes to the log.
 */
public class ToolException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean retryable;

    public ToolException(String message) {
        this(message, null, false);
    }

    public ToolException(String message, Throwable cause) {
        this(message, cause, false);
    }

    private ToolException(String message, @Nullable Throwable cause, boolean retryable) {
        super(message, cause);
        this.retryable = retryable;
    }

    /** A passing failure: the call is sent again, with backoff, inside its deadline. An unsafe call never is. */
    public static ToolException retryable(String message) {
        return new ToolException(message, null, true);
    }

    /** The cause goes to the log, and not to the model. */
    public static ToolException retryable(String message, Throwable cause) {
        return new ToolException(message, cause, true);
    }

    public boolean isRetryable() {
        return retryable;
    }
}
