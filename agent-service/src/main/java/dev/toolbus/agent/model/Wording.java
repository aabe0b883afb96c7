package dev.toolbus.agent.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.model.request.Dialect;
import dev.toolbus.agent.model.request.Quirk;
import dev.toolbus.agent.model.request.RequestWriter;
import dev.toolbus.agent.model.request.ToolDefinitions;
import java.util.Arrays;
import java.util.List;

/** How a question is put at present. Each change shortens it or adds a quirk, so the changes come to an end. */
final class Wording {
    private static final int DEFAULT_REPLY_TOKENS = 1024;

    private final ModelRequest asked;
    private List<Message> messages;
    private Dialect dialect;

    Wording(ModelRequest asked, Dialect dialect) {
        this.asked = asked;
        this.messages = asked.messages();
        this.dialect = dialect;
    }

    ModelRequest asked() {
        return asked;
    }

    Dialect dialect() {
        return dialect;
    }

    byte[] body() {
        return body(dialect);
    }

    long tokens() {
        return ContextWindow.tokens(messages) + toolTokens();
    }

    /** False if what must stay cannot fit, allowing for an estimate that is a third too high. */
    boolean fitInto(int contextTokens) {
        JsonNode parameters = asked.parameters();
        long reply = parameters
                .path("max_tokens")
                .asLong(parameters.path("max_completion_tokens").asLong());
        long kept = reply > 0 ? Math.min(reply, contextTokens / 2) : Math.min(DEFAULT_REPLY_TOKENS, contextTokens / 8);
        long tools = toolTokens();
        messages = ContextWindow.fit(messages, contextTokens - kept - tools);
        return (ContextWindow.tokens(messages) + tools) * 3 / 4 <= contextTokens;
    }

    /** Leaves out a third. False if there is nothing left to leave out. */
    boolean shorten() {
        long before = ContextWindow.tokens(messages);
        messages = ContextWindow.fit(messages, before * 2 / 3);
        return ContextWindow.tokens(messages) < before;
    }

    /** False unless the refusal names something that this request holds and can do without. */
    boolean adaptTo(String refusal) {
        for (Quirk quirk : Quirk.values()) {
            if (quirk.answers(refusal) && !Arrays.equals(body(), body(dialect.with(quirk)))) {
                dialect = dialect.with(quirk);
                return true;
            }
        }
        return false;
    }

    private byte[] body(Dialect spoken) {
        return RequestWriter.write(
                new ModelRequest(asked.model(), messages, asked.tools(), asked.toolChoice(), asked.parameters()),
                spoken);
    }

    private long toolTokens() {
        return ContextWindow.tokens(ToolDefinitions.asLines(asked.tools()));
    }
}
