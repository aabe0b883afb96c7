package dev.toolbus.agent.loop;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.schema.SchemaValidator;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plays events to the loop. Each gives the commands that followed, in short: "ask", "send a b", "" for none. */
final class Script {
    static final UUID ID = new UUID(0, 1);
    private static final Loop LOOP = new Loop(new SchemaValidator(), new RunLimits(1 << 20, 10 << 20, 3));

    private static final String TOOL_DEFAULTS = """
            {target: {type: 'service', service: 'shop', version: 1}, description: '', parameters: {type: 'object'},
             offered_parameters: {}, effect: 'read_only', timeout_ms: 1000, inputs_from_state: {}, outputs_to_state: {}}""";
    private static final String PLAN_DEFAULTS = """
            {agent: 'clerk', model: 'm', tool_choice: {mode: 'auto'}, parameters: {}, state_schema: {},
             limits: {max_steps: 25, repeated_steps: 5}}""";
    private static final String START_DEFAULTS = """
            {id: '%s', conversation_id: '%s', turn: 1, team: 't', plan_id: 'p', values: {},
             messages: [{role: 'user', text: 'Go.'}], tool_choice: {mode: 'auto'}}""".formatted(ID, ID);

    RunState state;
    Verdict verdict;
    long now = 1_000_000;
    /** The state again, from entries that have been through their stored form. */
    RunState replayed;

    final List<Command> commands = new ArrayList<>();
    final List<String> rows = new ArrayList<>();
    final String first;

    Script(String plan) {
        this(plan, "{}");
    }

    /** Both are JSON, over defaults; a tool needs only its {@code alias}. */
    Script(String plan, String start) {
        ObjectNode planned = json(PLAN_DEFAULTS).setAll(json(plan));
        List<JsonNode> tools = planned.path("tools").valueStream().toList();
        var filled = planned.putArray("tools");
        tools.forEach(tool -> filled.add(
                json(TOOL_DEFAULTS).put("name", tool.get("alias").asText()).setAll((ObjectNode) tool)));
        Plan resolved = Json.MAPPER.convertValue(planned, Plan.class);
        RunStart given = Json.MAPPER.convertValue(json(START_DEFAULTS).setAll(json(start)), RunStart.class);
        replayed = new RunState(resolved, given);
        first = take(LOOP.accept(resolved, given, now));
    }

    static ObjectNode json(String lenient) {
        return (ObjectNode) value(lenient);
    }

    static JsonNode value(String lenient) {
        try {
            return Json.MAPPER
                    .reader()
                    .with(JsonReadFeature.ALLOW_SINGLE_QUOTES)
                    .with(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
                    .readTree(lenient);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e);
        }
    }

    String on(Event event) {
        return take(LOOP.decide(state, event, now));
    }

    /** Each call is "id tool" or "id tool {arguments}". Every reply costs 15 tokens. */
    String calls(String... calls) {
        List<ProposedCall> proposed = Stream.of(calls)
                .map(call -> call.split(" ", 3))
                .map(part -> new ProposedCall(part[0], part[1], json(part.length > 2 ? part[2] : "{}"), null, null))
                .toList();
        return on(replied(state.ask(), "", proposed, null, 10, 5));
    }

    String says(String text) {
        return on(replied(state.ask(), text, List.of(), null, 10, 5));
    }

    String stops(String text, Reply.Finish finish, String unsentCall) {
        Reply reply = new Reply(text, List.of(), null, finish, unsentCall, new Reply.TokenCounts(10, 0, 0, 5));
        return on(new Event.ModelReplied(state.ask(), reply, "m", null));
    }

    static Event.ModelReplied replied(
            int ask, String text, List<ProposedCall> calls, ObjectNode echo, long input, long output) {
        Reply reply =
                new Reply(text, calls, echo, Reply.Finish.COMPLETE, null, new Reply.TokenCounts(input, 0, 0, output));
        return new Event.ModelReplied(ask, reply, "m", null);
    }

    String answer(String id, String output) {
        return on(new Event.ToolAnswered(id, value(output)));
    }

    String fail(String id) {
        return on(new Event.ToolFailed(id, "Out of dough.", false));
    }

    String failForNow(String id) {
        return on(new Event.ToolFailed(id, "Busy.", true));
    }

    String after(long millis) {
        now += millis;
        return on(new Event.TimePassed(now, Set.of()));
    }

    String approve(String id, String arguments) {
        return on(new Event.Decided(id, true, arguments == null ? null : json(arguments), null, "token-1"));
    }

    String deny(String id, String reason) {
        return on(new Event.Decided(id, false, null, reason, "token-2"));
    }

    Call call(String id) {
        return state.call(id).orElseThrow();
    }

    /** The statuses of the latest step's calls. */
    String statuses() {
        return state.latestCalls().stream().map(call -> call.status().label()).collect(Collectors.joining(" "));
    }

    /** What the model is told, by call id. */
    Map<String, String> told() {
        return state.messages().stream()
                .filter(Message.ToolResult.class::isInstance)
                .map(Message.ToolResult.class::cast)
                .collect(Collectors.toMap(Message.ToolResult::callId, Message.ToolResult::text));
    }

    private String take(Decision decision) {
        state = decision.state();
        verdict = decision.verdict();
        commands.addAll(decision.commands());
        String row = JournalFormat.write(decision.entries());
        rows.add(row);
        replayed = replayed.replay(JournalFormat.read(row), now);
        return decision.commands().stream()
                .map(Script::brief)
                .collect(Collectors.joining(", "))
                .replace(", send", "");
    }

    private static String brief(Command command) {
        if (command instanceof Command.SendCall send) return "send " + send.callId();
        if (command instanceof Command.CancelChild cancel) return "cancel " + cancel.callId();
        if (command instanceof Command.AskForRoom room) return "room for " + room.children();
        if (command instanceof Command.AskModel) return "ask";
        if (command instanceof Command.ReportToParent) return "report";
        return command instanceof Command.AwaitTurn ? "await turn" : "wake next turn";
    }
}
