package dev.toolbus.agent.model.chatcompletions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.model.Fault;
import dev.toolbus.agent.model.Fault.Kind;
import dev.toolbus.agent.model.ProviderErrors;
import dev.toolbus.agent.model.Reading;
import dev.toolbus.agent.model.wire.Dialect;
import dev.toolbus.agent.model.wire.Fields;
import dev.toolbus.agent.model.wire.FinishReasons;
import dev.toolbus.agent.model.wire.ReplyAssembler;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Folds a chat completion, or its chunks, into a reply. */
final class CompletionAssembler extends ReplyAssembler {
    private static final Set<String> FAILED = Set.of("error", "abort", "network_error", "insufficient_system_resource");

    private final CallAssembler calls;
    private final Echo echo;
    private JsonNode message = MissingNode.getInstance();
    private JsonNode usage = MissingNode.getInstance();
    private Reply.@Nullable Finish finish;
    private boolean refused;
    private boolean begun;

    CompletionAssembler(ModelRequest request, Dialect dialect, ReplyListener listener) {
        super(request, dialect, listener);
        this.echo = new Echo(dialect.origin());
        this.calls = new CallAssembler(tools, listener);
    }

    @Override
    protected @Nullable Fault accept(JsonNode chunk) {
        JsonNode choices = chunk.path("choices");
        JsonNode choice = choices.path(0);
        if (ProviderErrors.isError(chunk) || ProviderErrors.isError(choice)) {
            return ProviderErrors.inside(ProviderErrors.isError(chunk) ? chunk : choice);
        }
        keepUsage(chunk.path("x_groq").path("usage"));
        keepUsage(choice.path("usage"));
        keepUsage(chunk.path("usage"));
        begun |= choice.isObject();
        String reason = Fields.text(choice, "finish_reason").toLowerCase(Locale.ROOT);
        if (FAILED.contains(reason)) {
            return new Fault(Kind.PASSING, "stopped with the finish reason '" + reason + "'");
        }
        if (!reason.isEmpty() && !reason.equals("null") && (finish == null || finish == Reply.Finish.COMPLETE)) {
            // A gateway says "stop" for a reason that it does not know, and passes on the provider's beside it.
            finish = FinishReasons.of(reason + " " + Fields.text(choice, "native_finish_reason"));
        }
        if (choice.path("message").isObject()) {
            message = withCalls(choices);
        }
        read(choice.path("delta"), false);
        return null;
    }

    @Override
    protected boolean begun() {
        return begun;
    }

    /** Usage may follow the finish reason, so only the stream's own end closes it. */
    @Override
    protected boolean closed() {
        return false;
    }

    /** A whole message needs no finish reason, but chunks do. */
    @Override
    protected boolean isWhole(boolean streamed, boolean done) {
        return done || finish != null || (!streamed && message.isObject());
    }

    @Override
    protected boolean leavesCallsAsText() {
        return true;
    }

    @Override
    protected int callCount() {
        return calls.size();
    }

    @Override
    protected long otherCharacters() {
        return calls.characters() + echo.characters();
    }

    @Override
    protected Reading finish() {
        // Beside deltas, a message only repeats them.
        if (textLength() == 0 && calls.size() == 0) {
            read(message, true);
        } else if (calls.size() == 0) {
            message.path("tool_calls").forEach(calls::whole);
        }
        Reply.Finish why =
                refused ? Reply.Finish.CONTENT_FILTER : Objects.requireNonNullElse(finish, Reply.Finish.COMPLETE);
        return reply(calls.finish(why != Reply.Finish.COMPLETE, echo), why, echo.ofMessage(), tokens());
    }

    /** Null if there are none. Local servers that do not count send zeros. */
    private Reply.@Nullable TokenCounts tokens() {
        long input = Fields.count(usage, "/prompt_tokens", "/input_tokens");
        Reply.TokenCounts tokens = new Reply.TokenCounts(
                input,
                Fields.count(
                        usage,
                        "/prompt_tokens_details/cached_tokens",
                        "/prompt_cache_hit_tokens",
                        "/cache_read_input_tokens",
                        "/cached_tokens"),
                Fields.count(usage, "/prompt_tokens_details/cache_write_tokens", "/cache_creation_input_tokens"),
                // Gemini counts reasoning in the total alone.
                Math.max(
                        Fields.count(usage, "/completion_tokens", "/output_tokens"),
                        Fields.count(usage, "/total_tokens") - input));
        return tokens.equals(Reply.TokenCounts.NONE) ? null : tokens;
    }

    private void read(JsonNode part, boolean whole) {
        echo.accept(part);
        content(part.path("content"));
        content(part.path("refusal"));
        refused |= !Fields.text(part, "refusal").isBlank();
        JsonNode listed = part.path("tool_calls");
        for (JsonNode call : listed.isObject() ? List.of(listed) : listed) {
            if (whole) {
                calls.whole(call);
            } else {
                calls.fragment(call);
            }
        }
        if (listed.isEmpty() && part.path("function_call").isObject()) {
            calls.fragment(part.get("function_call"));
        }
    }

    private void content(JsonNode content) {
        if (content.isTextual()) {
            addText(content.textValue());
        } else if (content.isArray()) {
            content.forEach(this::content);
        } else if (content.isObject() && !isThought(content)) {
            refused |= Fields.text(content, "type").equals("refusal");
            content(content.has("text") ? content.get("text") : content.path("refusal"));
        }
    }

    private static boolean isThought(JsonNode part) {
        String type = Fields.text(part, "type");
        return type.contains("think")
                || type.contains("reasoning")
                || part.path("thought").asBoolean();
    }

    /** One choice is asked for, but some gateways give the text and the calls a choice each. */
    private static JsonNode withCalls(JsonNode choices) {
        JsonNode first = choices.get(0).get("message");
        if (choices.size() == 1 || !Fields.text(choices.get(0), "finish_reason").equals("tool_calls")) {
            return first;
        }
        if (first.path("tool_calls").isEmpty()) {
            ArrayNode all = ((ObjectNode) first).putArray("tool_calls");
            for (int i = 1; i < choices.size(); i++) {
                choices.get(i).path("message").path("tool_calls").forEach(all::add);
            }
        }
        return first;
    }

    private void keepUsage(JsonNode reported) {
        usage = reported.isEmpty() ? usage : reported;
    }
}
