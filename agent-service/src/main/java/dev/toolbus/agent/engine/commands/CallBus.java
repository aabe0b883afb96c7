package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** Carries calls to the services that answer them. */
public interface CallBus {
    /** Completes when the broker has the call. A refusal other than an outage is the call's error. */
    Future<Void> publish(RunState run, Call call, Target.Service service);

    /** The trace context for whoever answers the call. */
    @Nullable
    String traceParent(RunState run, Call call);
}
