package dev.toolbus.agent.telemetry;

import dev.toolbus.agent.engine.RunListener;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.usage.UsageMeter;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reports what runs do to usage, metrics, traces and the log. */
@Singleton
public class Reporter implements RunListener {
    private final UsageMeter usage;
    private final RunMetrics metrics;
    private final RunTraces traces;

    Reporter(UsageMeter usage, RunMetrics metrics, RunTraces traces) {
        this.usage = usage;
        this.metrics = metrics;
        this.traces = traces;
    }

    @Override
    public void stored(RunState run, List<Entry> entries, long at) {
        boolean direct = run.start().directCall() != null;
        String team = run.start().team();
        String agent = direct ? "" : run.plan().agent();
        // Another replica's clock may have accepted it.
        long age = Math.max(0, at - run.acceptedAt());
        for (Entry entry : entries) {
            if (entry instanceof Entry.Accepted && !direct) {
                usage.run(team, agent);
            } else if (entry instanceof Entry.Began) {
                metrics.runBegan(age);
            } else if (entry instanceof Entry.StepTaken taken && !direct) {
                String model =
                        Objects.requireNonNullElse(taken.model(), run.plan().model());
                usage.model(team, agent, model, taken.usage());
                metrics.spent(team, agent, model, taken.cost());
            } else if (entry instanceof Entry.CallEnded ended) {
                run.call(ended.callId()).ifPresent(call -> callEnded(run, agent, call));
            } else if (entry instanceof Entry.Ended ended) {
                Ending ending = ended.ending();
                metrics.runEnded(ending, age);
                traces.runEnded(run, ending, at);
                RunLog.runEnded(run, ending);
            } else if (entry instanceof Entry.Recovered) {
                metrics.recovered();
                RunLog.recovered(run);
            }
        }
    }

    /** Once for each model that a step asked, however often. There is no reply if that model gave none. */
    public void modelAnswered(RunState run, String model, @Nullable Reply reply, long askedAt) {
        long now = Math.max(askedAt, System.currentTimeMillis());
        metrics.modelAnswered(model, reply, now - askedAt);
        traces.modelAnswered(run, model, reply, askedAt, now);
    }

    private void callEnded(RunState run, String agent, Call call) {
        if (!(call.progress() instanceof Call.Ended ended)) {
            return;
        }
        String service = call.service();
        Long sentAt = call.sentAt();
        if (service != null && sentAt != null) {
            usage.tool(
                    run.start().team(),
                    agent,
                    service,
                    call.name(),
                    ended.status().isError(),
                    ended.at() - sentAt);
        }
        metrics.callEnded(call, ended);
        traces.callEnded(run, call, ended);
        RunLog.callEnded(run, call, ended.status());
    }
}
