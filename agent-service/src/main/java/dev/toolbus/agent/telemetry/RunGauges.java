package dev.toolbus.agent.telemetry;

import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Fence;
import dev.toolbus.agent.engine.memory.PromptMemory;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.store.journal.PgRunIndex;
import dev.toolbus.agent.threads.EngineThread;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Future;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The work in hand. A waiting run is only rows, so every replica reports the database's count for all of them. */
@Singleton
class RunGauges {
    private static final long COUNT_EVERY_MS = 5000;

    private final EngineThread thread;
    private final PgRunIndex index;
    private volatile @Nullable List<PgRunIndex.OpenRuns> open;

    RunGauges(EngineThread thread, PgRunIndex index) {
        this.thread = thread;
        this.index = index;
    }

    void start(
            @Observes StartupEvent startup,
            MeterRegistry metrics,
            Engine runs,
            RunMemory states,
            PromptMemory prompts,
            Fence fence) {
        for (RunStatus status : PgRunIndex.OPEN) {
            Gauge.builder("toolbus.runs.open", () -> sum(group -> group.status() == status ? group.runs() : 0))
                    .tag("status", status.label())
                    .register(metrics);
        }
        Gauge.builder("toolbus.calls.pending", () -> sum(PgRunIndex.OpenRuns::pendingCalls))
                .register(metrics);
        Gauge.builder("toolbus.runs.in.memory", runs::size).register(metrics);

        Gauge.builder("toolbus.memory.bytes", states::total).tag("use", "runs").register(metrics);
        Gauge.builder("toolbus.memory.bytes", prompts::total)
                .tag("use", "prompts")
                .register(metrics);
        Gauge.builder("toolbus.journal.format", fence::format).register(metrics);
        thread.repeat(COUNT_EVERY_MS, this::count);
    }

    private Future<?> count() {
        return index.openRuns().onComplete(counted -> open = counted.result());
    }

    /** Not a number while the database does not answer. */
    private double sum(ToLongFunction<PgRunIndex.OpenRuns> part) {
        List<PgRunIndex.OpenRuns> groups = open;
        return groups == null
                ? Double.NaN
                : (double) groups.stream().mapToLong(part).sum();
    }
}
