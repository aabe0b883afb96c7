package dev.toolbus.agent.runs;

import dev.toolbus.agent.digest.Digests;
import dev.toolbus.agent.engine.commands.CallIds;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** Gives a client's calls the ids and names that a provider takes: the same ones for the same request. */
final class ClientHistory {
    private static final int ID_LENGTH = 9;

    private final Map<String, String> aliases = new HashMap<>();
    private final Set<String> used = new HashSet<>();
    private final Queue<Message.Call> unanswered = new ArrayDeque<>();

    private ClientHistory(Plan plan) {
        for (BoundTool tool : plan.tools()) {
            if (tool.target() instanceof Target.Client) {
                aliases.put(tool.name(), tool.alias());
            }
        }
    }

    static List<Message> madeAcceptable(List<Message> messages, Plan plan) {
        return messages.stream().map(new ClientHistory(plan)::next).toList();
    }

    private Message next(Message message) {
        if (message instanceof Message.ToolResult result) {
            Message.Call call = unanswered.remove();
            return new Message.ToolResult(call.id(), call.name(), result.text());
        }
        if (!(message instanceof Message.Assistant reply)) {
            return message;
        }
        List<Message.Call> calls = new ArrayList<>();
        for (Message.Call call : reply.calls()) {
            String alias = aliases.getOrDefault(call.name(), call.name());
            calls.add(new Message.Call(unique(call.id()), alias, call.arguments(), call.echo()));
        }
        unanswered.addAll(calls);
        return new Message.Assistant(reply.text(), calls, reply.echo());
    }

    private String unique(String written) {
        String id = written;
        while (!CallIds.isUsable(id) || !used.add(id)) {
            id = Digests.sha256(used.size() + "/" + id).substring(0, ID_LENGTH);
        }
        return id;
    }
}
