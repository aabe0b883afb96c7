package dev.toolbus.agent.model.responses;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.model.toolcalls.OfferedTools;
import dev.toolbus.agent.model.toolcalls.Unreadable;
import dev.toolbus.agent.model.wire.Fields;
import dev.toolbus.agent.model.wire.Layout;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the finished items of a response. Those of the provider's own tools are passed over. */
record OutputItems(List<JsonNode> items) {
    static final String GAP = "\n\n";

    static boolean isCall(JsonNode item) {
        return Fields.text(item, "type").equals("function_call");
    }

    /** All that a reader would see, commentary and refusals included. */
    String text() {
        return parts().map(parts -> parts.valueStream()
                        .map(part -> Fields.text(part, "text") + Fields.text(part, "refusal"))
                        .collect(Collectors.joining()))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(GAP));
    }

    boolean refuses() {
        return parts().flatMap(JsonNode::valueStream)
                .anyMatch(part -> Fields.text(part, "type").equals("refusal"));
    }

    List<ProposedCall> calls(OfferedTools tools, boolean cutOff) {
        List<ProposedCall> calls = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            JsonNode item = items.get(i);
            if (isCall(item)) {
                String id = Fields.text(item, "call_id");
                String name = Fields.text(item, "name");
                String status = Fields.text(item, "status");
                boolean partial = status.equals("incomplete")
                        || (cutOff
                                && i == items.size() - 1
                                && (!status.equals("completed")
                                        || Fields.text(item, "arguments").isBlank()));
                calls.add(
                        partial
                                ? tools.unreadable(id, name, Unreadable.CUT_OFF, null)
                                : tools.propose(id, name, item.path("arguments"), null));
            }
        }
        return calls;
    }

    /** An item's id ties it to the reasoning before it, so ids are kept only if all the reasoning can go back with its own. */
    Layout layout() {
        List<JsonNode> reasoning =
                items.stream().filter(OutputItems::isReasoning).toList();
        boolean withIds = !reasoning.isEmpty() && reasoning.stream().allMatch(OutputItems::isEncrypted);
        Layout layout = new Layout();
        for (JsonNode item : items) {
            if (isCall(item)) {
                layout.call(withIds ? only(item, "id") : Json.object());
            } else if (isMessage(item)) {
                layout.text(withIds ? only(item, "id", "phase") : only(item, "phase"));
            } else if (isReasoning(item)
                    && (isEncrypted(item) || !item.path("content").isEmpty())) {
                // Nothing is stored under its id, so reasoning in the clear goes back without one.
                ObjectNode kept = isEncrypted(item)
                        ? only(item, "type", "id", "summary", "encrypted_content")
                        : only(item, "type", "summary", "content");
                kept.putIfAbsent("summary", kept.arrayNode());
                layout.opaque(kept);
            }
        }
        return layout;
    }

    private Stream<JsonNode> parts() {
        return items.stream().filter(OutputItems::isMessage).map(item -> item.path("content"));
    }

    private static boolean isMessage(JsonNode item) {
        return Fields.text(item, "type").equals("message");
    }

    private static boolean isReasoning(JsonNode item) {
        return Fields.text(item, "type").equals("reasoning");
    }

    private static boolean isEncrypted(JsonNode item) {
        return !Fields.text(item, "encrypted_content").isEmpty();
    }

    private static ObjectNode only(JsonNode item, String... fields) {
        ObjectNode kept = Json.object();
        Stream.of(fields).filter(item::hasNonNull).forEach(field -> kept.set(field, item.get(field)));
        return kept;
    }
}
