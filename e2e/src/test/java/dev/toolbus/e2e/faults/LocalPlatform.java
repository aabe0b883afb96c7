package dev.toolbus.e2e.faults;

import dev.toolbus.e2e.harness.Stack;
import java.util.stream.Stream;

/** What {@code toolbus up} starts. */
record LocalPlatform(Stack stack) implements Platform {
    static LocalPlatform start(String... flags) {
        return new LocalPlatform(
                Stack.start(Stream.concat(Stream.of("--replicas", "2", "--tools", "orders"), Stream.of(flags))
                        .toArray(String[]::new)));
    }

    @Override
    public void kill(String process) {
        stack.kill(process);
    }

    @Override
    public void pause(String process, Runnable meanwhile) {
        stack.pause(process);
        meanwhile.run();
        stack.resume(process);
    }

    @Override
    public void close() {
        stack.close();
    }
}
