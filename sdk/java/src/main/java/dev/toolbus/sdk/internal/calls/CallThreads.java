package dev.toolbus.sdk.internal.calls;

import jakarta.inject.Singleton;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Not Quarkus's worker pool, which a slow tool would take from the probes. The backlog's slots bound these. */
@Singleton
class CallThreads {
    private static final class CallThread extends Thread {
        CallThread(Runnable work, int number) {
            super(work, "toolbus-call-" + number);
        }
    }

    private final Executor pool;

    CallThreads() {
        ClassLoader application = Thread.currentThread().getContextClassLoader();
        AtomicInteger count = new AtomicInteger();
        this.pool = Executors.newCachedThreadPool(work -> {
            Thread thread = new CallThread(work, count.incrementAndGet());
            thread.setContextClassLoader(application);
            thread.setDaemon(true);
            return thread;
        });
    }

    void start(Runnable work) {
        pool.execute(work);
    }

    /** At once, if the caller is one of these threads. */
    void mayBlock(Runnable work) {
        if (Thread.currentThread() instanceof CallThread) {
            work.run();
        } else {
            start(work);
        }
    }
}
