package dev.toolbus.agent.runs;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.engine.Payloads;
import dev.toolbus.agent.loop.Prompt;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Step;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Calls that a run ends with, for its client to make. The client never sees the agent's own calls, so its next request
 * lacks them, and the model would place the same order again. The ids that it is handed therefore name the run, whose
 * calls and results are put back when those ids return in the same turn.
 */
@Singleton
public class HandOvers {
    private static final Pattern NAMES_A_RUN = Pattern.compile(
            "run_(\\p{XDigit}{8})(\\p{XDigit}{4})(\\p{XDigit}{4})(\\p{XDigit}{4})(\\p{XDigit}{12})_\\d+");
    private static final int MAX_RESTORED = 32;

    private final EngineThread thread;
    private final RunLookup lookup;
    private final Payloads payloads;

    HandOvers(EngineThread thread, RunLookup lookup, Payloads payloads) {
        this.thread = thread;
        this.lookup = lookup;
        this.payloads = payloads;
    }

    /** Empty unless the run ended in order to hand calls over. */
    public static List<ChatMessage.ChatCall> of(Run run) {
        if (run.exitReason() == null || !run.exitReason().startsWith(Ending.TOOL)) {
            return List.of();
        }
        boolean hasOwnCalls = !run.toolCalls().stream().allMatch(ToolCall::forClient);
        List<ChatMessage.ChatCall> calls = new ArrayList<>();
        for (ToolCall call : run.toolCalls()) {
            if (call.forClient() && call.step() == run.steps()) {
                String id =
                        hasOwnCalls ? "run_" + run.id().toString().replace("-", "") + "_" + calls.size() : call.id();
                var function = new ChatMessage.ChatFunction(
                        call.name(), call.arguments().toString());
                calls.add(new ChatMessage.ChatCall(id, "function", function));
            }
        }
        return calls;
    }

    /** A run that is gone, or that the caller may not see, adds nothing. */
    public Uni<Chat> restore(Caller caller, Chat chat) {
        List<Message> messages = new ArrayList<>(chat.messages());
        return Multi.createFrom()
                .iterable(runsNamed(messages).entrySet())
                .onItem()
                .transformToUniAndConcatenate(named ->
                        ownSteps(caller, named.getKey()).invoke(steps -> messages.addAll(named.getValue(), steps)))
                .collect()
                .last()
                .map(last -> chat.withMessages(messages));
    }

    /** Each run with the place of its message, last first, so that an insertion moves none that is still to come. */
    private static Map<String, Integer> runsNamed(List<Message> messages) {
        Map<String, Integer> places = new LinkedHashMap<>();
        for (int i = messages.size() - 1; i >= 0 && places.size() < MAX_RESTORED; i--) {
            if (messages.get(i) instanceof Message.User) {
                break;
            }
            if (messages.get(i) instanceof Message.Assistant reply
                    && !reply.calls().isEmpty()) {
                Matcher id = NAMES_A_RUN.matcher(reply.calls().get(0).id());
                if (id.matches()) {
                    places.putIfAbsent(id.replaceFirst("$1-$2-$3-$4-$5"), i);
                }
            }
        }
        return places;
    }

    private Uni<List<Message>> ownSteps(Caller caller, String runId) {
        return thread.call(() -> lookup.visible(caller, runId)
                        .map(HandOvers::withoutClientCalls)
                        .compose(steps -> payloads.excerpts(Prompt.storedIn(steps))
                                .map(excerpts -> Prompt.withExcerpts(steps, excerpts))))
                .onFailure(Refusal::isGone)
                .recoverWithItem(List.<Message>of());
    }

    private static List<Message> withoutClientCalls(RunState run) {
        Set<String> own = new HashSet<>();
        for (Step step : run.steps()) {
            step.calls().stream().filter(call -> !call.isForClient()).forEach(call -> own.add(call.id()));
        }
        List<Message> kept = new ArrayList<>();
        run.messages().stream().skip(run.start().messages().size()).forEach(message -> {
            if (message instanceof Message.Assistant reply) {
                List<Message.Call> calls = reply.calls().stream()
                        .filter(call -> own.contains(call.id()))
                        .toList();
                if (!calls.isEmpty()) {
                    kept.add(new Message.Assistant("", calls, reply.echo()));
                }
            } else if (message instanceof Message.ToolResult result && own.contains(result.callId())) {
                kept.add(result);
            }
        });
        return kept;
    }
}
