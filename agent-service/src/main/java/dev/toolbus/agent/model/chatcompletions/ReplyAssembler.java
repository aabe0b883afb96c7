package dev.toolbus.agent.model.chatcompletions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.model.Fault;
import dev.toolbus.agent.model.Fault.Kind;
import dev.toolbus.agent.model.ProviderErrors;
import dev.toolbus.agent.model.Reading;
import dev.toolbus.agent.model.toolcalls.OfferedTools;
import dev.toolbus.agent.model.toolcalls.TextScanner;
import dev.toolbus.agent.model.toolcalls.WrittenCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Folds a chat completion, or its chunks, into a reply. */
final class ReplyAssembler {
    static final int MAX_CHARACTERS = 4 << 20;
    static final int MAX_CALLS = 512;
    static final Fault TOO_LONG =
            new Fault(Kind.LASTING, "sent a reply that is too long to keep; set max_tokens in the agent's parameters");

    private static final Fault TOO_MANY =
            new Fault(Kind.LASTING, "asked for more than " + MAX_CALLS + " calls in one reply");
    private static final Set<String> CUT_OFF = Set.of("length", "max_tokens", "model_length", "content_filter");
    private static final Set<String> FAILED = Set.of("error", "abort", "network_error", "insufficient_system_resource");

    private final OfferedTools tools;
    private final ReplyListener listener;
    private final TextScanner text;
    private final CallAssembler calls;
    private final Echo echo;
    private JsonNode message = MissingNode.getInstance();
    private JsonNode usage = MissingNode.getInstance();
    private String finishReason = "";
    private boolean begun;
    private long characters;

    ReplyAssembler(OfferedTools tools, String origin, ReplyListener listener) {
        this.tools = tools;
        this.listener = listener;
        this.text = new TextScanner(tools, listener);
        this.echo = new Echo(origin);
        this.calls = new CallAssembler(tools, listener);
    }

    @Nullable
    Fault accept(JsonNode chunk) {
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
        if (!reason.isEmpty() && !reason.equals("null") && !CUT_OFF.contains(finishReason)) {
            finishReason = reason;
        }
        if (choice.path("message").isObject()) {
            message = withCalls(choices);
        }
        read(choice.path("delta"), false);
        return excess();
    }

    /** Of the text, the calls and the reasoning so far. */
    long characters() {
        return characters + calls.characters() + echo.characters();
    }

    boolean begun() {
        return begun;
    }

    /** A whole message needs no finish reason, but chunks do. */
    boolean finished(boolean whole) {
        return !finishReason.isEmpty() || (whole && message.isObject());
    }

    Reading finish() {
        // Beside deltas, a message only repeats them.
        if (characters == 0 && calls.size() == 0) {
            read(message, true);
        } else if (calls.size() == 0) {
            message.path("tool_calls").forEach(calls::whole);
        }
        Fault excess = excess();
        if (excess != null) {
            return excess;
        }
        boolean cutOff = CUT_OFF.contains(finishReason);
        String answer = text.finish(cutOff);
        // A server that parsed the calls may leave their markup in the text as well.
        List<ProposedCall> proposed = calls.size() > 0 ? calls.finish(cutOff, echo) : written();
        if (proposed.size() > MAX_CALLS) {
            return TOO_MANY;
        }
        if (answer.isEmpty() && proposed.isEmpty() && finishReason.equals("content_filter")) {
            return new Fault(Kind.LASTING, "withheld its reply: the provider's content filter stopped it");
        }
        long input = count("prompt_tokens", "input_tokens");
        // Gemini counts reasoning in the total alone.
        long output = Math.max(count("completion_tokens", "output_tokens"), count("total_tokens", "") - input);
        return new Reading.Understood(new Reply(answer, proposed, echo.ofMessage(), input, output));
    }

    private void read(JsonNode part, boolean whole) {
        echo.accept(part);
        content(part.path("content"));
        content(part.path("refusal"));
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
            characters += content.textValue().length();
            if (characters <= MAX_CHARACTERS) {
                text.append(content.textValue());
            }
        } else if (content.isArray()) {
            content.forEach(this::content);
        } else if (content.isObject() && !isThought(content)) {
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

    private List<ProposedCall> written() {
        List<ProposedCall> proposed = new ArrayList<>();
        for (WrittenCall written : text.calls()) {
            ProposedCall call = written.fault() == null
                    ? tools.propose("", written.name(), written.arguments(), null)
                    : tools.unreadable("", written.name(), written.fault(), null);
            listener.call(proposed.size(), call.name(), call.arguments().toString());
            proposed.add(call);
        }
        return proposed;
    }

    private @Nullable Fault excess() {
        if (calls.size() > MAX_CALLS) {
            return TOO_MANY;
        }
        return characters() > MAX_CHARACTERS ? TOO_LONG : null;
    }

    private void keepUsage(JsonNode reported) {
        usage = reported.isEmpty() ? usage : reported;
    }

    /** Bounded, so that sums of counts cannot overflow. */
    private long count(String field, String otherName) {
        long count = usage.path(field).asLong(usage.path(otherName).asLong());
        return Math.max(0, Math.min(count, Integer.MAX_VALUE));
    }
}
