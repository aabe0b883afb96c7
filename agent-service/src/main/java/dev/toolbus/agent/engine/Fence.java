package dev.toolbus.agent.engine;

import io.vertx.core.Future;
import java.util.function.IntFunction;

/** This replica's right to write. */
public interface Fence {
    /**
     * Gives the write this replica's lease. If an outage leaves it unknown whether the write happened, the lease is
     * given up, and recovery finds out what is left to do.
     */
    <T> Future<T> guard(IntFunction<Future<T>> write);

    /** Has all the runs in this replica's outbox recovered, here or elsewhere. */
    void giveUp(String why);

    /** The latest {@link JournalFormat} that every replica reads, as far as this one knows. */
    int format();
}
