package dev.toolbus.agent.run.engine;

import dev.toolbus.agent.access.UsageMeter;
import dev.toolbus.agent.loop.Call;
import dev.toolbus.agent.loop.Ending;
import dev.toolbus.agent.loop.Entry;
import dev.toolbus.agent.loop.RunState;
import dev.toolbus.agent.loop.Step;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Counts entries once they are stored, on the replica that stored them, so nothing is counted twice. */
@Singleton
class RunMeters {
    private final MeterRegistry metrics;
    private final UsageMeter usage;
    private final Counter recoveries;

    RunMeters(MeterRegistry metrics, UsageMeter usage) {
        this.metrics = metrics;
        this.usage = usage;
        this.recoveries = metrics.counter("toolbus.recoveries");
    }

    void record(RunState run, List<Entry> entries) {
        boolean direct = run.start().directCall() != null;
        String team = run.start().team();
        String agent = direct ? "" : run.plan().agent();
        for (Entry entry : entries) {
            if (entry instanceof Entry.Accepted && !direct) {
                usage.run(team, agent);
            } else if (entry instanceof Entry.StepTaken && !direct) {
                Step step = run.steps().get(run.steps().size() - 1);
                usage.model(team, agent, step.inputTokens(), step.outputTokens());
            } else if (entry instanceof Entry.CallEnded ended) {
                run.call(ended.callId()).ifPresent(call -> callEnded(team, agent, call));
            } else if (entry instanceof Entry.Ended ended) {
                runEnded(run, ended.ending());
            } else if (entry instanceof Entry.Recovered) {
                recoveries.increment();
            }
        }
    }

    private void callEnded(String team, String agent, Call call) {
        String service = call.service();
        Long sentAt = call.sentAt();
        if (service != null && sentAt != null && call.progress() instanceof Call.Ended ended) {
            usage.tool(team, agent, service, call.name(), ended.status().isError(), ended.at() - sentAt);
            metrics.timer(
                            "toolbus.calls",
                            "service",
                            service,
                            "status",
                            ended.status().label())
                    .record(ended.at() - sentAt, TimeUnit.MILLISECONDS);
        }
    }

    private void runEnded(RunState run, Ending ending) {
        metrics.timer("toolbus.runs", "status", ending.status().label())
                .record(System.currentTimeMillis() - run.acceptedAt(), TimeUnit.MILLISECONDS);
    }
}
