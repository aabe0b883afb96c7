package dev.toolbus.e2e.harness;

import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;

/**
 * The stack that tests share: started on first use, and stopped with the JVM. {@code -De2e.tools=a,b} starts fewer
 * tools. {@code -De2e.data=DIR} attaches to a running stack instead; for the weather tests, its {@code --weather-url}
 * must be {@code http://127.0.0.1:} and its own port plus 9.
 */
final class SharedStack {
    private static final int WEATHER_OFFSET = 9;
    private static final Map<String, String> ENVIRONMENT = Map.of("WEB_ALLOW_PRIVATE", "true");

    /** Runs once, so that a stack that cannot start fails every test at once. */
    private static final FutureTask<Stack> STACK = new FutureTask<>(SharedStack::open);

    private SharedStack() {}

    static Stack get() {
        STACK.run();
        return Unchecked.get(STACK::get);
    }

    private static Stack open() {
        String running = System.getProperty("e2e.data");
        Stack stack = running == null ? start() : new Stack(Command.PROJECT.resolve(Path.of(running)), null);
        Loopback weather = new Loopback(URI.create(stack.api().url()).getPort() + WEATHER_OFFSET, new FakeOpenMeteo());
        Runtime.getRuntime().addShutdownHook(new Thread(weather::close));
        return stack;
    }

    private static Stack start() {
        int port = Loopback.freePorts();
        List<String> flags = new ArrayList<>(List.of(
                "--replicas",
                "2",
                "--port",
                "" + port,
                "--weather-url",
                "http://127.0.0.1:" + (port + WEATHER_OFFSET)));
        String tools = System.getProperty("e2e.tools");
        if (tools != null) {
            flags.addAll(List.of("--tools", tools));
        }
        return Stack.start(ENVIRONMENT, flags.toArray(String[]::new));
    }
}
