package dev.toolbus.agent.telemetry;

import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import io.smallrye.common.vertx.VertxContext;
import org.jboss.logging.Logger;
import org.jboss.logging.Logger.Level;
import org.jboss.logging.MDC;
import org.jspecify.annotations.Nullable;

/** What went wrong is logged, with the ids that tools log too. What went well needs the level DEBUG. */
public final class RunLog {
    private static final Logger LOG = Logger.getLogger("dev.toolbus.runs");

    private RunLog() {}

    public static void callEnded(RunState run, Call call, CallStatus status) {
        Level level = status == CallStatus.UNKNOWN ? Level.WARN : status.isError() ? Level.INFO : Level.DEBUG;
        if (LOG.isEnabled(level)) {
            String service = call.service();
            String target = service == null ? "" : " of " + service + "/" + call.name();
            write(level, run, call.id(), "A call" + target + " ended as " + status.label());
        }
    }

    public static void runEnded(RunState run, Ending ending) {
        Level level = ending.status() == RunStatus.FAILED ? Level.WARN : Level.DEBUG;
        if (LOG.isEnabled(level)) {
            String what =
                    run.start().directCall() == null ? "A run of " + run.plan().agent() : "A direct call's run";
            write(level, run, null, what + " ended as " + ending.status().label());
        }
    }

    public static void recovered(RunState run) {
        write(Level.INFO, run, null, "A run was taken over from a lost replica");
    }

    /** On an event loop, Quarkus keeps log fields only in a duplicated context, and the engine thread's is not one. */
    private static void write(Level level, RunState run, @Nullable String callId, String message) {
        VertxContext.createNewDuplicatedContext().runOnContext(own -> {
            MDC.put("run_id", run.start().id().toString());
            MDC.put("team", run.start().team());
            if (callId != null) {
                MDC.put("tool_call_id", callId);
            }
            LOG.log(level, message);
        });
    }
}
