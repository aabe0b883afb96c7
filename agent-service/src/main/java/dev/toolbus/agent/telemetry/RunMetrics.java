package dev.toolbus.agent.telemetry;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.state.Call;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Each meter is looked up once. Those that alerts watch start at zero, or their first increase would not show. */
@Singleton
public class RunMetrics {
    private static final Duration[] SECONDS = LongStream.of(
                    5, 25, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 30_000, 120_000, 600_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);
    private static final double[] TOKENS = {16, 64, 256, 1024, 4096, 16_384, 65_536, 262_144, 1_048_576};

    private record RunOutcome(RunStatus status, String exitReason) {}

    private record ModelMeters(
            Timer replied, Timer failed, DistributionSummary input, DistributionSummary output, Counter cachedInput) {}

    private final MeterRegistry registry;
    private final Map<RunOutcome, Timer> runs = new HashMap<>();
    private final Map<CallStatus, Counter> callOutcomes = new EnumMap<>(CallStatus.class);
    private final BoundedMeters<ModelMeters> models = new BoundedMeters<>(this::modelMeters);
    private final BoundedMeters<Function<CallStatus, Timer>> calls = new BoundedMeters<>(this::callTimers);
    private final BoundedMeters<Counter> costs = new BoundedMeters<>(this::costCounter);
    private final Timer runWait;
    private final Timer resultWait;
    private final Counter recoveries;

    RunMetrics(MeterRegistry registry) {
        this.registry = registry;
        this.runWait = timer("toolbus.runs.queue.wait", Tags.empty());
        this.resultWait = timer("toolbus.results.queue.wait", Tags.empty());
        this.recoveries = registry.counter("toolbus.recoveries");
        runTimer(new RunOutcome(RunStatus.COMPLETED, "text"));
        runTimer(new RunOutcome(RunStatus.FAILED, ""));
        for (CallStatus status : CallStatus.values()) {
            if (status != CallStatus.PENDING && status != CallStatus.AWAITING_APPROVAL) {
                outcomeCounter(status);
            }
        }
    }

    public void runBegan(long waitedMillis) {
        runWait.record(waitedMillis, MILLISECONDS);
    }

    public void runEnded(Ending ending, long millis) {
        runTimer(new RunOutcome(ending.status(), Outcomes.exitReason(ending))).record(millis, MILLISECONDS);
    }

    public void recovered() {
        recoveries.increment();
    }

    /** There is no reply if the request failed. */
    public void modelAnswered(String model, @Nullable Reply reply, long millis) {
        ModelMeters meters = models.of(model);
        (reply == null ? meters.failed() : meters.replied()).record(millis, MILLISECONDS);
        if (reply != null) {
            meters.input().record((double) reply.tokens().input());
            meters.output().record((double) reply.tokens().output());
            meters.cachedInput().increment((double) reply.tokens().cachedInput());
        }
    }

    public void spent(String team, String agent, String model, @Nullable BigDecimal cost) {
        if (cost != null) {
            costs.of(String.join("/", team, agent, model)).increment(cost.doubleValue());
        }
    }

    public void callEnded(Call call, Call.Ended ended) {
        outcomeCounter(ended.status()).increment();
        String service = call.service();
        Long sentAt = call.sentAt();
        if (service != null && sentAt != null) {
            calls.of(service).apply(ended.status()).record(Math.max(0, ended.at() - sentAt), MILLISECONDS);
        }
    }

    public void resultRead(long waitedMillis) {
        resultWait.record(Math.max(0, waitedMillis), MILLISECONDS);
    }

    private Timer runTimer(RunOutcome outcome) {
        return runs.computeIfAbsent(
                outcome,
                key -> timer("toolbus.runs", Tags.of("status", key.status().label(), "exit_reason", key.exitReason())));
    }

    private Counter outcomeCounter(CallStatus status) {
        return callOutcomes.computeIfAbsent(
                status, key -> registry.counter("toolbus.call.outcomes", "status", key.label()));
    }

    private Function<CallStatus, Timer> callTimers(String service) {
        Map<CallStatus, Timer> timers = new EnumMap<>(CallStatus.class);
        Function<CallStatus, Timer> register =
                status -> timer("toolbus.calls", Tags.of("service", service, "status", status.label()));
        return status -> timers.computeIfAbsent(status, register);
    }

    /** No name holds a slash. Past the limit, all three labels have the one shared value. */
    private Counter costCounter(String teamAgentModel) {
        String[] names = teamAgentModel.split("/", -1);
        return registry.counter(
                "toolbus.model.cost",
                "team",
                names[0],
                "agent",
                names[1 % names.length],
                "model",
                names[2 % names.length]);
    }

    private ModelMeters modelMeters(String model) {
        Tags tags = Tags.of(Outcomes.OPERATION, Outcomes.CHAT, Outcomes.MODEL, model);
        String duration = "gen_ai.client.operation.duration";
        return new ModelMeters(
                timer(duration, tags.and(Outcomes.ERROR_TYPE, "")),
                timer(duration, tags.and(Outcomes.ERROR_TYPE, Outcomes.MODEL_ERROR)),
                tokens(tags, "input"),
                tokens(tags, "output"),
                registry.counter("toolbus.model.cached.tokens", "model", model));
    }

    private DistributionSummary tokens(Tags tags, String type) {
        return DistributionSummary.builder("gen_ai.client.token.usage")
                .tags(tags.and("gen_ai.token.type", type))
                .serviceLevelObjectives(TOKENS)
                .register(registry);
    }

    private Timer timer(String name, Tags tags) {
        return Timer.builder(name).tags(tags).serviceLevelObjectives(SECONDS).register(registry);
    }
}
