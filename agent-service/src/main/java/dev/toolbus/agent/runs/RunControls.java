package dev.toolbus.agent.runs;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Outcome;
import dev.toolbus.agent.engine.live.Waiter;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.journal.WaitingApproval;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.UUID;

/** What people do to a run that is under way. Either may be repeated. */
@Singleton
public class RunControls {
    private final EngineThread thread;
    private final RunLookup lookup;
    private final Engine active;

    RunControls(EngineThread thread, RunLookup lookup, Engine active) {
        this.thread = thread;
        this.lookup = lookup;
        this.active = active;
    }

    /** A run that has ended stays as it is. It works on one that this replica cannot read or has no room for, too. */
    public Uni<Run> cancel(Caller caller, String id) {
        return thread.call(() -> lookup.summary(caller, id)
                .compose(row -> active.cancel(row.id()))
                .compose(read -> read.isPresent()
                        ? Future.succeededFuture(Run.of(read.get()))
                        : lookup.summary(caller, id).map(Run::unread)));
    }

    /** The call may be one of a child run. The answer waits until this run no longer lists it as waiting. */
    public Uni<Run> decide(Caller caller, String id, String callId, ApprovalRequest request) {
        return thread.call(() -> lookup.visible(caller, id).compose(run -> {
                    WaitingApproval held = run.surfaced().get(callId);
                    UUID runId = run.start().id();
                    Event decided = new Event.Decided(
                            held == null ? callId : held.callId(),
                            request.decision() == ApprovalRequest.Choice.APPROVE,
                            request.arguments(),
                            request.reason(),
                            caller.subject());
                    return active.deliver(held == null ? runId : held.runId(), decided)
                            .compose(outcome -> settled(runId, callId, outcome));
                }))
                .map(Run::of);
    }

    private Future<RunState> settled(UUID runId, String callId, Outcome outcome) {
        if (!outcome.verdict().stands()) {
            throw refusal(runId, Refusal.quote(callId), outcome.verdict());
        }
        if (outcome.state().start().id().equals(runId)) {
            return Future.succeededFuture(outcome.state());
        }
        Waiter waiter = new Waiter(
                run -> run.approvals().stream().noneMatch(held -> held.id().equals(callId)));
        active.subscribe(runId, waiter);
        return waiter.reached();
    }

    private static Refusal refusal(UUID runId, String call, Verdict verdict) {
        return switch (verdict.kind()) {
            case UNKNOWN ->
                Refusal.notFound("Run %s has no tool call %s. Take the id from its tool_calls.".formatted(runId, call));
            case INVALID ->
                Refusal.invalid(
                        "arguments",
                        "The edited arguments do not fit the tool's schema, and call %s is as it was: %s"
                                .formatted(call, verdict.detail()));
            default -> Refusal.conflict("Call %s cannot be decided so: %s.".formatted(call, verdict.detail()));
        };
    }
}
