package dev.toolbus.sdk.internal.spi;

import io.smallrye.mutiny.Uni;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** A call with its arguments bound. What it gives is written as JSON. */
public sealed interface Invocation {
    /** Runs on a thread of its own. */
    record Blocking(Callable<?> work) implements Invocation {}

    /** Runs on an event loop, in a duplicated Vert.x context of its own. */
    record Async(Supplier<Uni<?>> work) implements Invocation {}
}
