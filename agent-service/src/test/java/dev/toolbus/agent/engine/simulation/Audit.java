package dev.toolbus.agent.engine.simulation;

import static dev.toolbus.agent.engine.simulation.Guarantee.NO_REPEATED_EFFECT;
import static dev.toolbus.agent.engine.simulation.Guarantee.ONE_RESULT_FOR_EACH_CALL;
import static dev.toolbus.agent.engine.simulation.Guarantee.RUNS_END;
import static dev.toolbus.agent.engine.simulation.Guarantee.STOPPED_STAYS_STOPPED;
import static dev.toolbus.agent.engine.simulation.Guarantee.TWO_RELEASES_TOGETHER;

import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.engine.commands.ChildRuns;
import dev.toolbus.agent.engine.simulation.Broker.CallKey;
import dev.toolbus.agent.engine.simulation.Tables.RunRow;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;

/**
 * Holds the journals against what clients were told and what tools did, once the faults have stopped. {@link Invariants}
 * has the checks that hold at every moment, {@link CostAudit} those of time and size, and {@link
 * Tools#inspect} is guarantee 4.
 */
final class Audit {
    private final Simulation simulation;
    private final World world;
    private final Tables tables;
    private final Clients clients;
    private final List<AuditedRun> runs = new ArrayList<>();

    Audit(Simulation simulation) {
        this.simulation = simulation;
        this.world = simulation.world;
        this.tables = simulation.tables;
        this.clients = simulation.clients;
    }

    void run() {
        for (RunRow row : tables.runs) {
            try {
                runs.add(AuditedRun.replay(row));
            } catch (RuntimeException fault) {
                world.check(false, ONE_RESULT_FOR_EACH_CALL, "the journal of %s does not replay: %s", row, fault);
            }
        }
        for (AuditedRun run : runs) {
            run.countOccurrences(world);
            runEnded(run);
            eachCallHasOneResult(run);
            noAcknowledgedResultIsLost(run);
            stoppedStayedStopped(run);
            unfinishedDoesNotLookFinished(run);
        }
        nothingIsLeft();
        conversationsAreValid();
        noEffectWasRepeated();
        new CostAudit(simulation, runs).run();
    }

    private void runEnded(AuditedRun run) {
        world.check(
                run.state().hasEnded(),
                RUNS_END,
                "%s is still %s",
                run,
                run.state().status());
        world.check(
                run.row().refusedARow || !run.failedWith("internal error"), RUNS_END, "%s met an internal error", run);
        world.check(run.row().holders.isEmpty(), RUNS_END, "%s is still in an outbox", run);
        world.check(
                run.row().unreadableForGood || run.row().kept.isEmpty(), RUNS_END, "%s still has kept results", run);
    }

    private void nothingIsLeft() {
        clients.accepted.forEach(id -> world.check(tables.find(id).isPresent(), RUNS_END, "%s was never stored", id));
        for (Node node : simulation.replicas.all()) {
            world.check(
                    node.engine.size() == 0,
                    RUNS_END,
                    "%s still holds %s",
                    node,
                    node.engine.all().stream().map(RunActor::id).toList());
            world.check(
                    node.memory.total() == 0 && node.prompts.total() == 0,
                    RUNS_END,
                    "%s still counts %d bytes of runs and %d of prompts",
                    node,
                    node.memory.total(),
                    node.prompts.total());
            world.check(!node.hasOverdraft(), RUNS_END, "%s has an overdraft that was never repaid", node);
        }
    }

    private void eachCallHasOneResult(AuditedRun run) {
        for (Call call : run.calls()) {
            long results = run.count(Entry.CallEnded.class, call);
            // A run that was cancelled unread has no entries for its open calls.
            boolean one = results == 1 || (results == 0 && run.state().status() == RunStatus.CANCELLED);
            world.check(
                    one || !run.state().hasEnded(),
                    ONE_RESULT_FOR_EACH_CALL,
                    "%s has %d results",
                    run.key(call),
                    results);
            if (call.status() == CallStatus.SUCCEEDED && call.service() != null) {
                String output = call.stored() == null
                        ? call.output().asText()
                        : run.row().excerpts.getOrDefault(call.stored().shown(), "");
                world.check(
                        output.startsWith(call.arguments().path("n").asText()),
                        ONE_RESULT_FOR_EACH_CALL,
                        "%s does not have its own output",
                        run.key(call));
            }
        }
    }

    /** A result that was taken before its call's deadline counts, even if the run could not be read at the time. */
    private void noAcknowledgedResultIsLost(AuditedRun run) {
        for (Call call : run.calls()) {
            Long takenAt = simulation.broker.acknowledged.get(run.key(call));
            if (takenAt != null && call.sentAt() != null && takenAt < call.sentAt() + Agents.TOOL_TIMEOUT_MS) {
                world.check(
                        !String.valueOf(call.error()).contains("gave no answer"),
                        run.row().wasUnreadable ? TWO_RELEASES_TOGETHER : ONE_RESULT_FOR_EACH_CALL,
                        "%s timed out, although its result was acknowledged in time",
                        run.key(call));
            }
        }
    }

    private void conversationsAreValid() {
        Map<UUID, List<Message>> conversations = new LinkedHashMap<>();
        Map<UUID, Long> freeAt = new HashMap<>();
        for (AuditedRun run : runs) {
            UUID id = run.row().start.conversationId();
            conversations
                    .computeIfAbsent(id, first -> new ArrayList<>())
                    .addAll(run.state().messages());
            Long begunAt = run.state().begunAt();
            world.check(
                    begunAt == null || begunAt >= freeAt.getOrDefault(id, 0L),
                    ONE_RESULT_FOR_EACH_CALL,
                    "%s began before its turn",
                    run);
            freeAt.merge(id, Objects.requireNonNullElse(run.state().endedAt(), Long.MAX_VALUE), Math::max);
        }
        conversations.values().forEach(messages -> checkConversation(world, "a stored conversation", messages));
    }

    /** What a provider demands: each call has a new id, and its one result follows at once and in order. */
    static void checkConversation(World world, String what, List<Message> messages) {
        Set<String> ids = new HashSet<>();
        Queue<String> awaited = new ArrayDeque<>();
        boolean valid = true;
        for (Message message : messages) {
            valid &= message instanceof Message.ToolResult result
                    ? result.callId().equals(awaited.poll())
                    : awaited.isEmpty();
            if (message instanceof Message.Assistant reply) {
                for (Message.Call call : reply.calls()) {
                    valid &= !call.id().isEmpty() && ids.add(call.id());
                    awaited.add(call.id());
                }
            }
        }
        world.check(valid && awaited.isEmpty(), ONE_RESULT_FOR_EACH_CALL, "%s is invalid: %.2000s", what, messages);
    }

    private void noEffectWasRepeated() {
        simulation.tools.effects.forEach((intent, times) ->
                world.check(times == 1, NO_REPEATED_EFFECT, "%s took effect %d times", intent, times));
        Set<CallStatus> mayHaveRun = EnumSet.of(CallStatus.SUCCEEDED, CallStatus.FAILED, CallStatus.UNKNOWN);
        for (AuditedRun run : runs) {
            for (Call call : run.calls()) {
                world.check(
                        mayHaveRun.contains(call.status())
                                || call.isOpen()
                                || !simulation.tools.unsafeCallsRun.contains(run.key(call)),
                        NO_REPEATED_EFFECT,
                        "%s ran, but the model is told that it was %s",
                        run.key(call),
                        call.status());
            }
        }
    }

    private void stoppedStayedStopped(AuditedRun run) {
        RunState told = clients.cancelled.get(run.row().id());
        world.check(
                told == null
                        || (told.hasEnded()
                                && Objects.equals(told.ending(), run.state().ending())),
                STOPPED_STAYS_STOPPED,
                "%s went on after its cancel was acknowledged",
                run);
        world.check(
                run.entries().stream()
                        .dropWhile(entry -> !(entry instanceof Entry.Ended))
                        .skip(1)
                        .allMatch(Entry.Recovered.class::isInstance),
                STOPPED_STAYS_STOPPED,
                "%s decided something after its end",
                run);
        Long endedAt = run.state().endedAt();
        for (RunRow child : endedAt == null ? List.<RunRow>of() : run.row().children) {
            Long childEndedAt = child.latest.endedAt();
            world.check(
                    childEndedAt != null
                            && (!simulation.scenario.isCalm() || childEndedAt <= endedAt + CostAudit.PROMPT_MS),
                    STOPPED_STAYS_STOPPED,
                    "%s outlived its parent %s",
                    child,
                    run);
            world.count(Occurrence.CANCELLED_WITH_PARENT, told != null && child.latest.status() == RunStatus.CANCELLED);
        }
        for (Call call : run.calls()) {
            CallKey key = run.key(call);
            if (call.name().equals("refund")
                    && (call.sentAt() != null || simulation.tools.unsafeCallsRun.contains(key))) {
                world.check(
                        clients.approvalsGiven.contains(key) && !clients.denied.contains(key),
                        STOPPED_STAYS_STOPPED,
                        "%s was sent, although it was denied or never approved",
                        key);
            }
        }
    }

    private void unfinishedDoesNotLookFinished(AuditedRun run) {
        world.check(
                !run.exitedOn("text") || isAnswered(run.state()),
                STOPPED_STAYS_STOPPED,
                "%s looks answered, and was not",
                run);
        for (Call call : run.calls()) {
            if (call.startedChild() && call.status() == CallStatus.SUCCEEDED) {
                world.check(
                        tables.find(ChildRuns.idOf(run.state(), call))
                                .filter(child -> isAnswered(child.latest))
                                .isPresent(),
                        STOPPED_STAYS_STOPPED,
                        "%s succeeded, although its child gave no answer",
                        run.key(call));
            }
        }
    }

    private static boolean isAnswered(RunState run) {
        List<Message> messages = run.messages();
        return !messages.isEmpty() && messages.get(messages.size() - 1).text().equals(RandomModel.ANSWER);
    }
}
