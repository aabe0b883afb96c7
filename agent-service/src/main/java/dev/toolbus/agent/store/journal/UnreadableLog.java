package dev.toolbus.agent.store.journal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.engine.UnreadableRun;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.logging.Log;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Objects;
import java.util.UUID;

/** Reports each run that cannot be read once a minute, however often it is tried. */
@Singleton
class UnreadableLog {
    private static final int REMEMBERED = 10_000;

    private final Counter reports;
    private final Cache<UUID, UnreadableRun> reported = forAMinute();
    private final Cache<UUID, UnreadableRun> tooLarge = forAMinute();

    UnreadableLog(MeterRegistry metrics) {
        this.reports = metrics.counter("toolbus.runs.unreadable");
    }

    /** Only the kind of fault is logged, since a parser's message quotes what it read. */
    UnreadableRun report(UnreadableRun.Facts run, Throwable fault) {
        UnreadableRun explained = fault instanceof UnreadableRun known
                ? known
                : new UnreadableRun(
                        run,
                        "its journal has an entry that this release does not know, or is damaged. Upgrade the replica.");
        if (reported.asMap().putIfAbsent(run.id(), explained) == null) {
            reports.increment();
            Throwable cause = Objects.requireNonNullElse(fault.getCause(), fault);
            Log.errorf(
                    "%s Its results are kept, and it can be cancelled and deleted (%s)",
                    explained.getMessage(), cause.getClass().getSimpleName());
        }
        return explained;
    }

    UnreadableRun tooLarge(UnreadableRun.Facts run, long limit) {
        UnreadableRun refusal = explain(run, limit);
        tooLarge.put(run.id(), refusal);
        return refusal;
    }

    /** Finding out that a run is too large is costly, so it is not found out again at every sweep. */
    void refuseIfTooLarge(UnreadableRun.Facts run, long limit) {
        if (tooLarge.getIfPresent(run.id()) != null) {
            throw explain(run, limit);
        }
    }

    private static UnreadableRun explain(UnreadableRun.Facts run, long limit) {
        return new UnreadableRun(
                run, "it takes more than %d bytes of memory. Give the replica a larger heap.".formatted(limit));
    }

    private static Cache<UUID, UnreadableRun> forAMinute() {
        return Caffeine.newBuilder()
                .executor(Runnable::run)
                .expireAfterWrite(Duration.ofMinutes(1))
                .maximumSize(REMEMBERED)
                .build();
    }
}
