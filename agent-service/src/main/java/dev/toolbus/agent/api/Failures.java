package dev.toolbus.agent.api;

import dev.toolbus.agent.engine.UnreadableRun;
import dev.toolbus.agent.store.Outages;
import dev.toolbus.agent.validation.Refusal;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.jboss.logging.Logger;

/** What a front door tells its caller about a failure. */
public final class Failures {
    private static final Logger LOG = Logger.getLogger(Failures.class);

    private Failures() {}

    /** Empty for a fault of our own. */
    public static Optional<Refusal> asRefusal(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Refusal refusal) {
                return Optional.of(refusal);
            }
            if (cause instanceof UnreadableRun run) {
                return Optional.of(Refusal.conflict(run.getMessage() + " It can still be cancelled and deleted."));
            }
        }
        return Outages.isDatabase(failure) ? Optional.of(Outages.database()) : Optional.empty();
    }

    /** For {@code Retry-After}, rounded up. */
    public static String inSeconds(Duration wait) {
        return Long.toString(Math.max(1, wait.plusMillis(999).toSeconds()));
    }

    /** Logs a fault of our own, and words it for the caller without its internals. */
    public static String report(Throwable fault) {
        String reference = UUID.randomUUID().toString();
        LOG.errorf(fault, "Request failed, reference %s", reference);
        return "The request failed inside the service. Its log has the cause under reference " + reference + ".";
    }
}
