package dev.toolbus.sdk.internal.orchestrator;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.toolbus.protocol.grpc.HeartbeatRequest;
import dev.toolbus.protocol.grpc.RegisterReply;
import dev.toolbus.protocol.grpc.RegisterRequest;
import dev.toolbus.sdk.internal.ToolbusConfig;
import dev.toolbus.sdk.internal.spi.ServedTool;
import io.grpc.Status;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Keeps this instance registered and alive in the registry, from a thread that no tool can hold up. */
@Singleton
public class Registration {
    private static final Logger LOG = Logger.getLogger(Registration.class);
    private static final Duration REGISTER_TIMEOUT = Duration.ofSeconds(20);
    private static final Duration HEARTBEAT_TIMEOUT = Duration.ofSeconds(2);
    private static final int RETRY_MS = 500;
    private static final int RETRY_REFUSED_MS = 5_000;

    private final Orchestrator orchestrator;
    private final ToolbusConfig config;
    private final String instanceId = UUID.randomUUID().toString();
    private final Semaphore wakeUps = new Semaphore(0);

    private volatile @Nullable Definition wanted;
    private volatile @Nullable Release release;
    private volatile String problem = "not registered yet";
    private volatile boolean leaving;
    private @Nullable Definition registered;

    Registration(Orchestrator orchestrator, ToolbusConfig config) {
        this.orchestrator = orchestrator;
        this.config = config;
    }

    public void start(Runnable onFirstRegistration) {
        Thread thread = new Thread(() -> keepRegistered(onFirstRegistration), "toolbus-registration");
        thread.setDaemon(true);
        thread.start();
    }

    /** The tools are served once the orchestrator has accepted them; until then the earlier ones are. */
    public void offer(List<ServedTool> tools) {
        wanted = Definition.of(tools, config.sharedWith());
        wakeUps.release();
    }

    public Release release() {
        return Objects.requireNonNull(release, "Calls are consumed only after registration");
    }

    /** Calls travel over Kafka, so a registered instance stays ready while the orchestrator is away. */
    public Optional<String> whyNotReady() {
        return release == null ? Optional.of(problem) : Optional.empty();
    }

    public void leave() {
        leaving = true;
        wakeUps.release();
        try {
            heartbeat();
        } catch (RuntimeException e) {
            LOG.infof(
                    "Could not sign off, so this instance counts as live a little longer: %s", Orchestrator.explain(e));
        }
    }

    private void keepRegistered(Runnable onFirstRegistration) {
        try {
            while (!leaving) {
                int pauseMs = Math.max(registerIfChanged(onFirstRegistration), stayAlive());
                if (wakeUps.tryAcquire(pauseMs, MILLISECONDS)) {
                    wakeUps.drainPermits();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns how long to wait before the next attempt. */
    private int registerIfChanged(Runnable onFirstRegistration) {
        Definition definition = wanted;
        if (definition == null || definition.equals(registered)) {
            return RETRY_MS;
        }
        boolean first = release == null;
        try {
            register(definition);
        } catch (RuntimeException e) {
            report("cannot register", e);
            return first && Orchestrator.isRefusal(e) ? RETRY_REFUSED_MS : RETRY_MS;
        }
        if (first) {
            onFirstRegistration.run();
        }
        return RETRY_MS;
    }

    private void register(Definition definition) {
        RegisterRequest request = RegisterRequest.newBuilder()
                .setService(config.service())
                .setDefinitionJson(definition.json())
                .setInstanceId(instanceId)
                .setForce(config.force())
                .build();
        RegisterReply reply = orchestrator
                .ask(workers -> workers.register(request), REGISTER_TIMEOUT)
                .await()
                .indefinitely();
        release = new Release(reply.getRelease(), definition.tools(), reply.getVersionsMap());
        registered = definition;
        problem = "";
        LOG.infof(
                "Registered release %d of '%s': %s",
                reply.getRelease(),
                config.service(),
                new TreeSet<>(definition.tools().keySet()));
    }

    /** Returns how long to wait before the next heartbeat. */
    private int stayAlive() {
        try {
            return heartbeat();
        } catch (RuntimeException e) {
            if (Status.fromThrowable(e).getCode() == Status.Code.NOT_FOUND) {
                registered = null;
            } else {
                report("cannot send its heartbeat", e);
            }
            return RETRY_MS;
        }
    }

    /** Synchronized, so that no ordinary heartbeat lands after the one that signs off. */
    private synchronized int heartbeat() {
        Release current = release;
        if (current == null) {
            return RETRY_MS;
        }
        HeartbeatRequest request = HeartbeatRequest.newBuilder()
                .setService(config.service())
                .setInstanceId(instanceId)
                .setRelease(current.number())
                .setLeaving(leaving)
                .build();
        return orchestrator
                .ask(workers -> workers.heartbeat(request), HEARTBEAT_TIMEOUT)
                .await()
                .indefinitely()
                .getIntervalMs();
    }

    private void report(String what, RuntimeException failure) {
        String text =
                "'%s' %s, and will keep trying: %s".formatted(config.service(), what, orchestrator.advise(failure));
        if (!text.equals(problem)) {
            problem = text;
            LOG.log(Orchestrator.isRefusal(failure) ? Logger.Level.ERROR : Logger.Level.WARN, text);
        }
    }
}
