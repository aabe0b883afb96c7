package dev.toolbus.agent.model.responses;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.model.Fault;
import dev.toolbus.agent.model.ProviderErrors;
import dev.toolbus.agent.model.Reading;
import dev.toolbus.agent.model.wire.Dialect;
import dev.toolbus.agent.model.wire.Fields;
import dev.toolbus.agent.model.wire.FinishReasons;
import dev.toolbus.agent.model.wire.ReplyAssembler;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Folds a response, or its events, into a reply. Deltas are for the listener; the reply is read from the finished items. */
final class ItemAssembler extends ReplyAssembler {
    private static final Set<String> OURS = Set.of("message", "function_call", "reasoning");
    private static final Set<String> UNFINISHED = Set.of("failed", "cancelled", "in_progress", "queued");
    /** What an item costs besides its content, so that a stream of empty ones has a limit too. */
    private static final int ITEM_CHARACTERS = 16;

    private static final class Draft {
        /** Its text or its arguments. */
        final StringBuilder streamed = new StringBuilder(0);

        ObjectNode item = Json.object();
        boolean done;
        boolean refusal;
        int heardAs = -1;

        /** For a stream that never gave the item whole. Such reasoning may be only part of what was encrypted. */
        JsonNode finished() {
            if (done) {
                return item;
            }
            if (OutputItems.isCall(item)) {
                return streamed.isEmpty() ? item : item.put("arguments", streamed.toString());
            }
            ObjectNode message = Json.object().put("type", "message");
            message.putArray("content")
                    .addObject()
                    .put("type", refusal ? "refusal" : "output_text")
                    .put("text", streamed.toString());
            return message;
        }
    }

    private final List<Draft> drafts = new ArrayList<>();
    private final Map<String, Draft> byKey = new HashMap<>();
    private final StringBuilder heard = new StringBuilder();
    private JsonNode response = MissingNode.getInstance();
    private boolean begun;
    private int calls;
    private long characters;

    ItemAssembler(ModelRequest request, Dialect dialect, ReplyListener listener) {
        super(request, dialect, listener);
    }

    @Override
    protected @Nullable Fault accept(JsonNode event) {
        String type = Fields.text(event, "type");
        if (type.equals("error") || ProviderErrors.isError(event)) {
            // A failed response repeats the request, whose words must not be taken for the error's.
            return ProviderErrors.inside(event.has("output") ? Json.object().set("error", event.path("error")) : event);
        }
        begun |= type.startsWith("response.");
        switch (type) {
            case "response.output_item.added" -> item(event, false);
            case "response.output_item.done" -> item(event, true);
            case "response.output_text.delta" -> text(event, false);
            case "response.refusal.delta" -> text(event, true);
            case "response.function_call_arguments.delta" -> arguments(draftOf(event), Fields.text(event, "delta"));
            case "response.function_call_arguments.done" ->
                arguments(draftOf(event), draftOf(event).streamed.isEmpty() ? Fields.text(event, "arguments") : "");
            case "response.completed", "response.incomplete", "response.done" -> {
                return close(event.path("response"), type.equals("response.incomplete"));
            }
            case "response.failed" -> {
                return failure(event.path("response"));
            }
            default -> {
                return event.path("output").isArray() ? close(event, false) : null;
            }
        }
        return null;
    }

    @Override
    protected boolean begun() {
        return begun;
    }

    @Override
    protected boolean closed() {
        return !response.isMissingNode();
    }

    @Override
    protected boolean isWhole(boolean streamed, boolean done) {
        return closed();
    }

    @Override
    protected boolean leavesCallsAsText() {
        return false;
    }

    @Override
    protected int callCount() {
        return calls;
    }

    @Override
    protected long otherCharacters() {
        return characters;
    }

    @Override
    protected Reading finish() {
        // Some servers list no output at the end, and some encrypt the reasoning there anew. Streamed items come first.
        JsonNode listed = response.path("output");
        boolean streamedAll = drafts.size() >= listed.size() && drafts.stream().allMatch(draft -> draft.done);
        OutputItems output = new OutputItems(
                streamedAll || listed.isEmpty()
                        ? drafts.stream().map(Draft::finished).toList()
                        : listed.valueStream().toList());
        String text = output.text();
        if (!text.startsWith(heard.toString())) {
            restart();
            heard.setLength(0);
            calls = 0;
        }
        addText(text.substring(heard.length()));
        Reply.Finish finish = output.refuses() ? Reply.Finish.CONTENT_FILTER : finishOfResponse();
        List<ProposedCall> proposed = output.calls(tools, finish != Reply.Finish.COMPLETE);
        for (; calls < Math.min(proposed.size(), MAX_CALLS); calls++) {
            listener.call(
                    calls,
                    proposed.get(calls).name(),
                    proposed.get(calls).arguments().toString());
        }
        ObjectNode echo = output.layout().echo(dialect);
        characters = Math.max(characters, echo == null ? 0 : echo.toString().length());
        JsonNode usage = response.path("usage");
        return reply(
                proposed,
                finish,
                echo,
                usage.isEmpty()
                        ? null
                        : new Reply.TokenCounts(
                                Fields.count(usage, "/input_tokens"),
                                Fields.count(usage, "/input_tokens_details/cached_tokens"),
                                Fields.count(usage, "/input_tokens_details/cache_write_tokens"),
                                Fields.count(usage, "/output_tokens")));
    }

    /** Whatever its reason, an incomplete response is not a finished one. */
    private Reply.Finish finishOfResponse() {
        Reply.Finish named = FinishReasons.of(Fields.text(response.path("incomplete_details"), "reason"));
        return named == Reply.Finish.COMPLETE && Fields.text(response, "status").equals("incomplete")
                ? Reply.Finish.LENGTH
                : named;
    }

    private @Nullable Fault close(JsonNode last, boolean incomplete) {
        if (UNFINISHED.contains(Fields.text(last, "status")) || ProviderErrors.isError(last)) {
            return failure(last);
        }
        ObjectNode whole = last instanceof ObjectNode object ? object : Json.object();
        response = incomplete ? whole.put("status", "incomplete") : whole;
        begun = true;
        return null;
    }

    private static Fault failure(JsonNode last) {
        return ProviderErrors.isError(last)
                ? ProviderErrors.inside(Json.object().set("error", last.path("error")))
                : new Fault(
                        Fault.Kind.PASSING,
                        "ended its response with the status " + Refusal.quote(Fields.text(last, "status")));
    }

    private void item(JsonNode event, boolean done) {
        if (!done && draftOf(event).done) {
            // Some servers give every item the same index.
            byKey.remove(key(event));
        }
        Draft draft = draftOf(event);
        draft.done = done;
        if (event.get("item") instanceof ObjectNode item && OURS.contains(Fields.text(item, "type"))) {
            draft.item = item;
            // What was streamed has been counted.
            characters += Math.max(0, item.toString().length() - draft.streamed.length());
        }
        if (OutputItems.isCall(draft.item) && draft.heardAs < 0) {
            draft.heardAs = calls++;
            listener.call(draft.heardAs, tools.nameOf(Fields.text(draft.item, "name")), "");
        }
        if (done && OutputItems.isCall(draft.item) && draft.streamed.isEmpty()) {
            arguments(draft, Fields.text(draft.item, "arguments"));
        }
    }

    private void text(JsonNode event, boolean refusal) {
        Draft draft = draftOf(event);
        String more = Fields.text(event, "delta");
        String piece = draft.streamed.isEmpty() && !heard.isEmpty() && !more.isEmpty() ? OutputItems.GAP + more : more;
        draft.refusal |= refusal;
        draft.streamed.append(more);
        heard.append(piece);
        addText(piece);
    }

    private void arguments(Draft draft, String more) {
        draft.streamed.append(more);
        characters += more.length();
        if (draft.heardAs >= 0 && !more.isEmpty()) {
            listener.call(draft.heardAs, tools.nameOf(Fields.text(draft.item, "name")), more);
        }
    }

    private Draft draftOf(JsonNode event) {
        return byKey.computeIfAbsent(key(event), key -> {
            Draft draft = new Draft();
            drafts.add(draft);
            characters += ITEM_CHARACTERS + key.length();
            return draft;
        });
    }

    private static String key(JsonNode event) {
        if (event.hasNonNull("output_index")) {
            return Fields.text(event, "output_index");
        }
        return event.has("item") ? Fields.text(event.get("item"), "id") : Fields.text(event, "item_id");
    }
}
