package dev.toolbus.sdk;

/** What running a call twice would do, which decides whether it may happen after a crash. */
public enum Effect {
    /** Changes nothing. It may run again, and is interrupted once its deadline has passed. */
    READ_ONLY,
    /** May run again, even at the same time, with the same {@link CallContext#idempotencyKey()}. */
    IDEMPOTENT,
    /** Runs at most once. If its instance dies meanwhile, the model is told that the outcome is unknown. */
    UNSAFE
}
