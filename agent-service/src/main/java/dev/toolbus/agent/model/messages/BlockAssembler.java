package dev.toolbus.agent.model.messages;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.model.Fault;
import dev.toolbus.agent.model.ProviderErrors;
import dev.toolbus.agent.model.Reading;
import dev.toolbus.agent.model.toolcalls.ArgumentText;
import dev.toolbus.agent.model.toolcalls.Unreadable;
import dev.toolbus.agent.model.wire.Dialect;
import dev.toolbus.agent.model.wire.Fields;
import dev.toolbus.agent.model.wire.FinishReasons;
import dev.toolbus.agent.model.wire.Layout;
import dev.toolbus.agent.model.wire.ReplyAssembler;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Folds a message, or its events, into a reply. Blocks that are neither text nor a call of ours are kept to go back. */
final class BlockAssembler extends ReplyAssembler {
    /** What a block costs besides its content, so that a stream of empty ones has a limit too. */
    private static final int BLOCK_CHARACTERS = 16;

    private static final class Block {
        final ObjectNode fields;
        final String type;
        /** Its thinking or its input. */
        final StringBuilder streamed = new StringBuilder(0);

        final StringBuilder signature = new StringBuilder(0);
        int heardAs;

        Block(ObjectNode fields) {
            this.fields = fields;
            this.type = Fields.text(fields, "type");
        }

        JsonNode input() {
            return streamed.isEmpty() ? fields.path("input") : TextNode.valueOf(streamed.toString());
        }
    }

    private final List<Block> blocks = new ArrayList<>();
    private final Map<String, Block> byIndex = new HashMap<>();
    private final ObjectNode usage = Json.object();
    private String stopReason = "";
    private boolean begun;
    private boolean closed;
    private int calls;
    private long characters;

    BlockAssembler(ModelRequest request, Dialect dialect, ReplyListener listener) {
        super(request, dialect, listener);
    }

    @Override
    protected @Nullable Fault accept(JsonNode event) {
        if (ProviderErrors.isError(event)) {
            return ProviderErrors.inside(event);
        }
        String index = Fields.text(event, "index");
        switch (Fields.text(event, "type")) {
            case "message_start" -> message(event.path("message"));
            case "content_block_start" -> {
                if (event.get("content_block") instanceof ObjectNode block) {
                    byIndex.put(index, start(block));
                }
            }
            case "content_block_delta" -> delta(byIndex.get(index), event.path("delta"));
            case "message_delta" -> keep(event.path("delta"), event.path("usage"));
            case "message_stop" -> closed = true;
            default -> {
                if (event.path("content").isArray()) {
                    message(event);
                    closed = true;
                }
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
        return closed;
    }

    @Override
    protected boolean isWhole(boolean streamed, boolean done) {
        return closed || !stopReason.isEmpty();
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
        // A paused turn is one that the provider broke off, so it is no answer either.
        Reply.Finish finish = stopReason.equals("pause_turn") ? Reply.Finish.LENGTH : FinishReasons.of(stopReason);
        List<ProposedCall> proposed = new ArrayList<>();
        Layout layout = new Layout();
        for (int i = 0; i < blocks.size(); i++) {
            Block block = blocks.get(i);
            boolean cutOff = finish != Reply.Finish.COMPLETE && i == blocks.size() - 1;
            if (block.type.equals("text")) {
                layout.text(Json.object());
            } else if (block.type.equals("tool_use")) {
                layout.call(Json.object());
                proposed.add(call(block, cutOff));
            } else if (!cutOff) {
                whole(block).ifPresent(layout::opaque);
            }
        }
        long cached = Fields.count(usage, "/cache_read_input_tokens");
        long written = Fields.count(usage, "/cache_creation_input_tokens");
        return reply(
                proposed,
                finish,
                layout.echo(dialect),
                usage.isEmpty()
                        ? null
                        : new Reply.TokenCounts(
                                Fields.count(usage, "/input_tokens") + cached + written,
                                cached,
                                written,
                                Fields.count(usage, "/output_tokens")));
    }

    private void message(JsonNode message) {
        begun = true;
        keep(message, message.path("usage"));
        for (JsonNode block : message.path("content")) {
            if (block instanceof ObjectNode fields) {
                start(fields);
            }
        }
    }

    /** Later counts replace earlier ones. */
    private void keep(JsonNode message, JsonNode counts) {
        String reason = Fields.text(message, "stop_reason");
        stopReason = reason.isEmpty() ? stopReason : reason;
        for (String name :
                List.of("input_tokens", "output_tokens", "cache_read_input_tokens", "cache_creation_input_tokens")) {
            if (counts.path(name).isNumber()) {
                usage.set(name, counts.get(name));
            }
        }
    }

    private Block start(ObjectNode fields) {
        Block block = new Block(fields);
        begun = true;
        characters += BLOCK_CHARACTERS;
        if (block.type.equals("text")) {
            // Citations cut a sentence into neighbouring blocks, which need nothing between them.
            boolean apart = textLength() > 0
                    && !blocks.isEmpty()
                    && !blocks.get(blocks.size() - 1).type.equals("text");
            addText((apart ? "\n\n" : "") + Fields.text(fields, "text"));
        } else {
            characters += fields.toString().length();
        }
        if (block.type.equals("tool_use") && calls++ < MAX_CALLS) {
            block.heardAs = calls - 1;
            hear(
                    block,
                    fields.path("input").isEmpty() ? "" : fields.get("input").toString());
        }
        blocks.add(block);
        return block;
    }

    private void delta(@Nullable Block block, JsonNode delta) {
        if (block == null || block.type.equals("text")) {
            addText(Fields.text(delta, "text"));
            return;
        }
        String more = Fields.text(delta, "thinking") + Fields.text(delta, "partial_json");
        String signature = Fields.text(delta, "signature");
        block.streamed.append(more);
        block.signature.append(signature);
        characters += more.length() + signature.length();
        if (block.type.equals("tool_use") && !more.isEmpty()) {
            hear(block, more);
        }
    }

    private void hear(Block call, String arguments) {
        listener.call(call.heardAs, tools.nameOf(Fields.text(call.fields, "name")), arguments);
    }

    /** The input of a call that was cut off comes closed, so it looks whole. */
    private ProposedCall call(Block block, boolean cutOff) {
        String id = Fields.text(block.fields, "id");
        String name = Fields.text(block.fields, "name");
        return cutOff
                ? tools.unreadable(id, name, Unreadable.CUT_OFF, null)
                : tools.propose(id, name, block.input(), null);
    }

    /** The block as it would have come without streaming. Empty if it cannot be put together. */
    private static Optional<ObjectNode> whole(Block block) {
        ObjectNode fields = block.fields;
        if (block.type.equals("thinking")) {
            return Optional.of(fields.put("thinking", Fields.text(fields, "thinking") + block.streamed)
                    .put(
                            "signature",
                            block.signature.isEmpty() ? Fields.text(fields, "signature") : block.signature.toString()));
        }
        try {
            return Optional.of(
                    block.streamed.isEmpty() ? fields : fields.set("input", ArgumentText.toObject(block.input())));
        } catch (Unreadable broken) {
            return Optional.empty();
        }
    }
}
