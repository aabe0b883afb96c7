package dev.toolbus.bridge;

import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Keeps a session with the MCP server, starting or reconnecting as needed, and follows its list of tools. */
@Singleton
class Server {
    private static final Logger LOG = Logger.getLogger(Server.class);
    /** Finds changes that a server does not announce, and a server that has hung. */
    private static final int CHECK_SECONDS = 10;

    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

    private final Transports transports;
    private final BridgeConfig config;
    private final String version;
    private final Semaphore checks = new Semaphore(0);
    private volatile @Nullable Session ready;
    private volatile @Nullable Thread supervisor;

    Server(
            Transports transports,
            BridgeConfig config,
            @ConfigProperty(name = "quarkus.application.version") String version) {
        this.transports = transports;
        this.config = config;
        this.version = version;
    }

    /** {@code onTools} gets the list after every check, changed or not. */
    void start(Consumer<List<Tool>> onTools) {
        Thread thread = new Thread(() -> supervise(onTools), "mcp-supervisor");
        supervisor = thread;
        thread.start();
    }

    Optional<Session> session() {
        return Optional.ofNullable(ready).filter(Session::isOpen);
    }

    void checkNow() {
        checks.release();
    }

    @Produces
    @Readiness
    @Singleton
    HealthCheck readiness() {
        return () -> HealthCheckResponse.named("mcp-server")
                .status(session().isPresent())
                .build();
    }

    /** After the SDK has drained its calls. */
    @PreDestroy
    void stop() throws InterruptedException {
        Thread thread = supervisor;
        supervisor = null;
        if (thread != null) {
            thread.interrupt();
            thread.join();
        }
    }

    private void supervise(Consumer<List<Tool>> onTools) {
        long pauseMs = FIRST_PAUSE.toMillis();
        try {
            while (supervisor != null) {
                long started = System.nanoTime();
                try {
                    follow(onTools);
                } catch (IOException | RuntimeException e) {
                    if (supervisor == null) {
                        return;
                    }
                    LOG.warnf("The MCP server is away, and will be tried again: %s", McpError.findRootCause(e));
                }
                boolean lasted = System.nanoTime() - started > LONGEST_PAUSE.toNanos();
                pauseMs = lasted ? FIRST_PAUSE.toMillis() : Math.min(2 * pauseMs, LONGEST_PAUSE.toMillis());
                Thread.sleep(pauseMs);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Lasts as long as one session does, and throws what ended it. */
    private void follow(Consumer<List<Tool>> onTools) throws IOException, InterruptedException {
        Session session = new Session(transports, version, config.timeout(), this::checkNow);
        try {
            List<Tool> tools = session.listTools();
            ready = session;
            LOG.infof("Connected to the MCP server, which has %d tools", tools.size());
            while (supervisor != null) {
                onTools.accept(tools);
                if (checks.tryAcquire(CHECK_SECONDS, TimeUnit.SECONDS)) {
                    checks.drainPermits();
                }
                tools = listAgain(session).orElse(tools);
            }
        } finally {
            // An interrupt would cut short the closing, and leave the server running.
            Thread.interrupted();
            session.close();
        }
    }

    /** A server with one thread answers nothing during a long call, and must not be restarted for that. */
    private static Optional<List<Tool>> listAgain(Session session) {
        try {
            return Optional.of(session.listTools());
        } catch (RuntimeException e) {
            if (session.isOpen() && session.isBusy()) {
                return Optional.empty();
            }
            throw e;
        }
    }
}
