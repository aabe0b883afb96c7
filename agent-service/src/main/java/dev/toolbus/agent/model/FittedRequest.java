package dev.toolbus.agent.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.Reply;
import java.util.Map;
import java.util.regex.Pattern;

/** What is sent of a step's request: all of it, less what one model cannot take. It is used by one thread at a time. */
final class FittedRequest {
    private static final int DEFAULT_REPLY_TOKENS = 1024;

    private ModelRequest request;

    FittedRequest(ModelRequest whole) {
        this.request = whole;
    }

    ModelRequest get() {
        return request;
    }

    /** False if what must stay cannot fit, allowing for an estimate that is a third too high. */
    boolean fitInto(int contextTokens, long toolTokens) {
        long reply = TokenLimit.in(request.parameters()).asLong();
        long kept = reply > 0 ? Math.min(reply, contextTokens / 2) : Math.min(DEFAULT_REPLY_TOKENS, contextTokens / 8);
        return (trimTo(contextTokens - kept - toolTokens) + toolTokens) * 3 / 4 <= contextTokens;
    }

    /** Leaves out a third or more. False if there is nothing left to leave out. */
    boolean shorten() {
        long before = ContextWindow.tokens(request.messages());
        return trimTo(before * 2 / 3) < before;
    }

    /** Leaves out a parameter that the refusal names, but never the limit on tokens. False if it names none. */
    boolean dropParameterNamedIn(String refusal) {
        for (Map.Entry<String, JsonNode> parameter : request.parameters().properties()) {
            String name = parameter.getKey();
            if (!TokenLimit.NAMES.contains(name)
                    && Pattern.compile("(?<!\\w)" + Pattern.quote(name) + "(?!\\w)")
                            .matcher(refusal)
                            .find()) {
                request = request.withParameters(request.parameters().deepCopy().without(name));
                return true;
            }
        }
        return false;
    }

    /** Budgets and quotas must apply also to a provider that reports no usage. */
    Reply withEstimatedUsage(Reply reply, long toolTokens) {
        long output = ContextWindow.tokens(reply.text());
        for (Reply.ProposedCall call : reply.calls()) {
            output += ContextWindow.tokens(call.name() + call.arguments());
        }
        return reply.withTokens(
                new Reply.TokenCounts(ContextWindow.tokens(request.messages()) + toolTokens, 0, 0, output));
    }

    /** Returns the tokens of the messages that remain. */
    private long trimTo(long tokens) {
        request = request.withMessages(ContextWindow.fit(request.messages(), tokens, request.position()));
        return ContextWindow.tokens(request.messages());
    }
}
