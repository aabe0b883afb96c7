package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Inbox;
import dev.toolbus.agent.engine.Registered;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.function.Supplier;

/** Hands a call to whoever answers it: a service, a child run, or the tool search. */
@Singleton
public class SendCall {
    private final Scheduler scheduler;
    private final Registered registered;
    private final CallBus bus;
    private final ChildRuns children;

    public SendCall(Scheduler scheduler, Registered registered, CallBus bus, ChildRuns children) {
        this.scheduler = scheduler;
        this.registered = registered;
        this.bus = bus;
        this.children = children;
    }

    /** A call that has ended in the meantime is not sent, and one that is refused on current definitions fails. */
    Future<?> send(String callId, RunState run, Inbox inbox) {
        Call call = run.call(callId).orElseThrow();
        if (!(call.progress() instanceof Call.Sent)) {
            return Future.succeededFuture();
        }
        Supplier<Future<Void>> attempt = () -> handOver(call, run, inbox).mapEmpty();
        return Scheduler.attempt(attempt)
                .recover(failure -> Refusal.isGone(failure)
                        ? registered.refresh().compose(current -> attempt.get())
                        : Future.failedFuture(failure))
                .recover(failure -> failure instanceof Refusal && !Refusal.isOutage(failure)
                        ? inbox.deliver(state ->
                                        new Event.ToolFailed(callId, String.valueOf(failure.getMessage()), false))
                                .mapEmpty()
                        : Future.failedFuture(failure));
    }

    private Future<?> handOver(Call call, RunState run, Inbox inbox) {
        Target target = call.knownTool().target();
        if (target instanceof Target.Service service) {
            if (!registered.mayCall(run.start().team(), service.service())) {
                throw Refusal.notFound("The service '%s' has been deleted or is no longer shared with team '%s'."
                        .formatted(service.service(), run.start().team()));
            }
            return bus.publish(run, call, service);
        }
        if (target instanceof Target.Agent agent) {
            return children.start(call, agent, bus.traceParent(run, call), run, inbox);
        }
        String query = call.arguments().path("query").asText();
        return scheduler
                .offloadIf(run.plan().tools().size() > Plan.MAX_OFFERED, () -> registered.search(run.plan(), query))
                .compose(found -> inbox.deliver(latest -> new Event.ToolAnswered(call.id(), found)));
    }
}
