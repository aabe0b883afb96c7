package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Fence;
import dev.toolbus.agent.engine.Inbox;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.Payloads;
import dev.toolbus.agent.engine.Registered;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.UnreadableRun;
import dev.toolbus.agent.engine.memory.PromptMemory;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.Prompt;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.Payload;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Weight;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Asks the model for a run's next step, and relays the reply while it arrives. */
@Singleton
public class AskModel {
    /** For a model whose context is not known. */
    private static final int LARGEST_WINDOW_TOKENS = 2_000_000;
    /** A prompt is in memory as messages and as the request's body. */
    private static final int BYTES_PER_TOKEN = 6;

    private static final int FEW_CALLS = 16;

    private final Scheduler scheduler;
    private final ModelPort models;
    private final Journal journal;
    private final Payloads payloads;
    private final Fence fence;
    private final Registered registered;
    private final TreeBudgets budgets;
    private final PromptMemory memory;
    private final int maxResultChars;

    public AskModel(
            Scheduler scheduler,
            ModelPort models,
            Journal journal,
            Payloads payloads,
            Fence fence,
            Registered registered,
            TreeBudgets budgets,
            PromptMemory memory,
            RunConfig config) {
        this.scheduler = scheduler;
        this.models = models;
        this.journal = journal;
        this.payloads = payloads;
        this.fence = fence;
        this.registered = registered;
        this.budgets = budgets;
        this.memory = memory;
        this.maxResultChars = config.maxResultChars();
    }

    /** Completes once the answer is in the run's inbox, or no longer wanted. */
    Future<?> ask(int ask, RunState run, Inbox inbox) {
        Request request = new Request(ask, run, inbox);
        request.superseded.onSuccess(request.done::tryComplete);
        memory.reserve(run.start().team(), request.mostBytes()).onSuccess(request::begin);
        return request.done.future();
    }

    /** Each call's arguments are checked against its schema, and so is a typed answer. */
    private static boolean isHeavy(ModelOutcome outcome, Plan plan) {
        if (!(outcome instanceof ModelOutcome.Replied replied)) {
            return false;
        }
        Reply reply = replied.reply();
        long weight = plan.outputSchema() == null
                ? 0
                : Weight.of(plan.outputSchema())
                        + (long) Weight.PER_BYTE_OF_JSON * reply.text().length();
        for (ProposedCall call : reply.calls()) {
            weight += Weight.of(call.arguments());
        }
        return reply.calls().size() > FEW_CALLS || weight > Weight.HEAVY;
    }

    /** Each stage is left out once the request is done. */
    private final class Request {
        private final int ask;
        private final RunState run;
        private final Inbox inbox;
        private final Future<Void> superseded;
        private final Promise<Void> done = Promise.promise();
        private final long windowTokens;

        Request(int ask, RunState run, Inbox inbox) {
            this.ask = ask;
            this.run = run;
            this.inbox = inbox;
            this.superseded = inbox.superseded(ask);
            this.windowTokens = models.contextTokens(run.plan().model()).orElse(LARGEST_WINDOW_TOKENS);
        }

        /** Earlier turns have no known size until they are read. */
        long mostBytes() {
            long window = Math.min(windowTokens, LARGEST_WINDOW_TOKENS) * BYTES_PER_TOKEN;
            return run.start().turn() > 1
                    ? window
                    : Math.min(window, run.totals().bytes() + 2 * run.totals().storedBytes());
        }

        void begin(PromptMemory.Reservation reserved) {
            done.future().onComplete(ended -> reserved.release());
            unlessDone(() -> budgets.spent(run))
                    .compose(spent -> spent.isPresent()
                            ? answer(latest -> new Event.BudgetSpent(ask, spent.get()), false)
                            : History.before(run.start(), windowTokens, journal, scheduler)
                                    .compose(history -> send(history, reserved)))
                    .recover(failure -> failure instanceof UnreadableRun earlier
                            ? answer(
                                    latest -> new Event.ModelFailed(
                                            ask, "An earlier turn is missing. " + earlier.getMessage()),
                                    false)
                            : Future.failedFuture(failure))
                    .onComplete(done::tryComplete, done::tryFail);
        }

        private Future<Void> send(History history, PromptMemory.Reservation reserved) {
            // Of the run's own steps, only those that fit the window are looked at.
            long weight = Weight.of(history.messages())
                    + Weight.of(run.start().messages())
                    + Math.min(run.totals().bytes(), windowTokens * BYTES_PER_TOKEN);
            boolean heavy = weight > Weight.HEAVY || run.plan().tools().size() > Plan.MAX_OFFERED;
            CallIds ids = new CallIds(history);
            return scheduler
                    .offloadIf(heavy, () -> prompt(history))
                    .compose(this::withExcerpts)
                    .compose(request -> unlessDone(() -> {
                        reserved.resize(Weight.of(request.messages()));
                        return models.ask(
                                run,
                                request,
                                new DeltaListener(inbox, ask, run.milestones().size(), reserved),
                                new AttemptRecorder(inbox, fence, ask),
                                superseded);
                    }))
                    .compose(outcome -> answer(
                            latest -> outcome instanceof ModelOutcome.Replied replied
                                    ? new Event.ModelReplied(
                                            ask,
                                            ids.madeUnique(replied.reply(), latest, scheduler.random()),
                                            replied.model(),
                                            replied.cost())
                                    : new Event.ModelFailed(ask, ((ModelOutcome.Failed) outcome).reason()),
                            isHeavy(outcome, run.plan())));
        }

        private ModelRequest prompt(History history) {
            Plan plan = run.plan();
            return new ModelRequest(
                    plan.model(),
                    Prompt.of(run, history.messages(), maxResultChars, windowTokens),
                    registered.offered(run),
                    run.toolChoice(),
                    plan.parameters(),
                    plan.outputSchema(),
                    Prompt.position(run));
        }

        private Future<ModelRequest> withExcerpts(ModelRequest request) {
            Set<Payload> stored = Prompt.storedIn(request.messages());
            return stored.isEmpty()
                    ? Future.succeededFuture(request)
                    : payloads.excerpts(stored)
                            .map(excerpts -> request.withMessages(Prompt.withExcerpts(request.messages(), excerpts)));
        }

        private Future<Void> answer(Function<RunState, Event> event, boolean heavy) {
            if (!done.future().isComplete()) {
                inbox.deliver(event, heavy);
            }
            return Future.succeededFuture();
        }

        private <T> Future<T> unlessDone(Supplier<Future<T>> stage) {
            return done.future().isComplete() ? Future.failedFuture("superseded") : Scheduler.attempt(stage);
        }
    }
}
