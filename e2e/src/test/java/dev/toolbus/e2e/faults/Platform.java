package dev.toolbus.e2e.faults;

import dev.toolbus.e2e.harness.Stack;

/** Two orchestrators and the pizzeria, with their {@code kafka} and {@code postgres}. Names are those of local.json. */
interface Platform extends AutoCloseable {
    Stack stack();

    /** Kills the process and starts it again. */
    void kill(String process);

    void pause(String process, Runnable meanwhile);

    @Override
    void close();
}
