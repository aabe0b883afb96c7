package dev.toolbus.agent.engine.simulation;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.AttemptListener;
import dev.toolbus.agent.engine.commands.ModelOutcome;
import dev.toolbus.agent.engine.commands.ModelPort;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** A careless model: it reuses call ids, breaks schemas, names other customers and repeats calls that got no answer. */
final class RandomModel implements ModelPort {
    static final int TOKENS_PER_STEP = 15;
    static final String ANSWER = "Done.";

    private final World world;
    private final VirtualScheduler scheduler;

    RandomModel(World world, VirtualScheduler scheduler) {
        this.world = world;
        this.scheduler = scheduler;
    }

    @Override
    public OptionalInt contextTokens(String model) {
        return OptionalInt.of(400);
    }

    @Override
    public Future<ModelOutcome> ask(
            RunState run,
            ModelRequest request,
            ReplyListener listener,
            AttemptListener attempts,
            Future<Void> unwanted) {
        Audit.checkConversation(world, "a prompt of " + run.start().id(), request.messages());
        world.count(
                Occurrence.EARLIER_TURN_IN_PROMPT,
                request.messages().stream()
                                .filter(Message.User.class::isInstance)
                                .count()
                        > 1);
        checkStoppedTurns(run, request.messages());
        Promise<ModelOutcome> answer = Promise.promise();
        boolean fallsBack = world.chance(world.faultRate / 2);
        world.count(Occurrence.FELL_BACK, fallsBack);
        if (fallsBack) {
            scheduler.after(2, () -> {
                attempts.failed("The provider is busy.");
                attempts.began("spare");
            });
        }
        scheduler.after(world.chance(world.faultRate) ? world.between(200, 1500) : world.between(5, 60), () -> {
            // An aborted request may still be answered.
            if (!unwanted.isComplete() || world.chance(0.5)) {
                listener.text("One moment.");
                answer.complete(
                        world.chance(world.faultRate / 3)
                                ? new ModelOutcome.Failed("The provider is down.", true)
                                : new ModelOutcome.Replied(
                                        reply(run), fallsBack ? "spare" : request.model(), costOf(TOKENS_PER_STEP)));
            }
        });
        return answer.future();
    }

    static BigDecimal costOf(long tokens) {
        return BigDecimal.valueOf(tokens, 3);
    }

    /** A question that follows another, or a result, would read as more of the same request. */
    private void checkStoppedTurns(RunState run, List<Message> prompt) {
        for (int i = 1; i < prompt.size(); i++) {
            if (prompt.get(i) instanceof Message.User) {
                Message before = prompt.get(i - 1);
                world.check(
                        before instanceof Message.Assistant,
                        Guarantee.STOPPED_STAYS_STOPPED,
                        "a prompt of %s joins two requests",
                        run.start().id());
                world.count(Occurrence.STOPPED_TURN_IN_PROMPT, before.text().contains("was stopped"));
            }
        }
    }

    private Reply reply(RunState run) {
        List<ProposedCall> calls = new ArrayList<>();
        for (Call call : run.latestCalls()) {
            boolean unanswered = call.status() == CallStatus.TIMED_OUT || call.status() == CallStatus.UNKNOWN;
            // A person's edit would make the repeat another call.
            if (unanswered && call.knownTool().effect() != Effect.READ_ONLY && call.approval() == null) {
                world.count(Occurrence.UNKNOWN_CALL_REPEATED, call.status() == CallStatus.UNKNOWN);
                calls.add(call(call.name(), call.asked().arguments()));
            }
        }
        for (int left = newCalls(run); left > 0; left--) {
            calls.add(newCall(run.plan()));
        }
        return new Reply(
                calls.isEmpty() ? ANSWER : "Working.",
                calls,
                null,
                Reply.Finish.COMPLETE,
                null,
                new Reply.TokenCounts(TOKENS_PER_STEP - 5, 0, 0, 5));
    }

    private int newCalls(RunState run) {
        boolean first = run.steps().isEmpty();
        return switch (run.plan().agent()) {
            case "probe" -> first ? 1 : 0;
            case "hoarder" -> world.chance(0.9) ? world.between(1, 3) : 0;
            case "worker" -> world.chance(first ? 0.6 : 0.1) ? 1 : 0;
            case "manager" -> first ? world.between(1, run.start().parent() == null ? 8 : 3) : 0;
            case "director" -> first ? world.between(1, 3) : 0;
            case "thrifty", "miser" -> world.between(2, 8);
            default -> first || world.chance(0.4) ? world.between(1, 3) : 0;
        };
    }

    private ProposedCall newCall(Plan plan) {
        BoundTool tool = world.pick(plan.tools());
        ObjectNode arguments = Json.object().put("n", world.random.nextLong(1L << 40));
        if (world.chance(0.04)) {
            world.count(Occurrence.INVALID_ARGUMENTS, true);
            arguments.put("n", "many");
        }
        if (tool.effect() == Effect.UNSAFE && world.chance(0.3)) {
            world.count(Occurrence.STATE_OVERRIDDEN, true);
            arguments.put("customer", "somebody else");
        }
        return call(world.chance(0.02) ? "imagined" : tool.alias(), arguments);
    }

    private ProposedCall call(String tool, ObjectNode arguments) {
        return new ProposedCall(world.chance(0.1) ? "" : "call_" + world.between(0, 5), tool, arguments, null, null);
    }
}
