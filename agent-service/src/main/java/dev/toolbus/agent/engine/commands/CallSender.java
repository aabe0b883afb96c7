package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.bus.CallPublisher;
import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.registry.Registry;
import dev.toolbus.agent.store.TableCache;
import dev.toolbus.agent.telemetry.RunTraces;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.function.Supplier;

/** Hands a call to whoever answers it: a service over Kafka, a child run, or the tool search. */
@Singleton
class CallSender {
    private final TableCache.Factory mirrors;
    private final EngineThread thread;
    private final Registry registry;
    private final CallPublisher publisher;
    private final ChildRuns children;
    private final ToolOffers offers;
    private final RunTraces traces;

    CallSender(
            EngineThread thread,
            Registry registry,
            CallPublisher publisher,
            ChildRuns children,
            ToolOffers offers,
            TableCache.Factory mirrors,
            RunTraces traces) {
        this.mirrors = mirrors;
        this.thread = thread;
        this.registry = registry;
        this.publisher = publisher;
        this.children = children;
        this.offers = offers;
        this.traces = traces;
    }

    /** A call that has ended in the meantime is not sent, and one that is refused on current definitions fails. */
    Future<?> send(RunActor run, String callId) {
        Call call = run.state().call(callId).orElseThrow();
        if (!(call.progress() instanceof Call.Sent)) {
            return Future.succeededFuture();
        }
        Supplier<Future<Void>> attempt = () -> handOver(run, call).mapEmpty();
        return EngineThread.attempt(attempt)
                .recover(failure -> Refusal.isGone(failure)
                        ? thread.await(mirrors.refreshAll()).compose(current -> attempt.get())
                        : Future.failedFuture(failure))
                .recover(failure -> failure instanceof Refusal && !Refusal.isOutage(failure)
                        ? run.deliver(state ->
                                        new Event.ToolFailed(callId, String.valueOf(failure.getMessage()), false))
                                .mapEmpty()
                        : Future.failedFuture(failure));
    }

    private Future<?> handOver(RunActor run, Call call) {
        RunState state = run.state();
        Target target = call.knownTool().target();
        if (target instanceof Target.Service service) {
            if (!registry.mayCall(state.start().team(), service.service())) {
                throw Refusal.notFound("The service '%s' has been deleted or is no longer shared with team '%s'."
                        .formatted(service.service(), state.start().team()));
            }
            return thread.await(publisher.publish(state.start(), call, service, traces.traceParent(state, call)));
        }
        if (target instanceof Target.Agent agent) {
            return children.start(state, call, agent, traces.traceParent(state, call));
        }
        String query = call.arguments().path("query").asText();
        return run.deliver(latest -> new Event.ToolAnswered(call.id(), offers.search(latest.plan(), query)));
    }
}
