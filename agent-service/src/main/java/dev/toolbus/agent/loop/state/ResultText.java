package dev.toolbus.agent.loop.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Message;
import java.util.regex.Pattern;

/** What the model is told of a call that has ended. */
public final class ResultText {
    /** The model reads this if a sibling's failure keeps the run going, and must not take the call as done. */
    public static final String NOT_RUN_HERE = "Not run yet. If you still need this call, make it again.";

    private static final Pattern ERROR = Pattern.compile("\\{\"status\":\"(?!succeeded)[a-z_]{1,20}\",\"error\":\"");

    private ResultText() {}

    /** Whether the text tells of a call that did not succeed, for a protocol that has a flag for that. */
    public static boolean isError(String text) {
        return ERROR.matcher(text).lookingAt();
    }

    static Message.ToolResult message(Call call) {
        String text = call.stored() != null ? "" : call.status() == CallStatus.SUCCEEDED ? output(call) : error(call);
        Call.Approval approval = call.approval();
        if (approval != null && approval.edited()) {
            ObjectNode visible = call.arguments().deepCopy();
            visible.remove(call.knownTool().inputsFromState().values());
            text = "A person changed the arguments to %s. The result: %s".formatted(visible, text);
        }
        return new Message.ToolResult(call.id(), call.asked().name(), text, call.stored());
    }

    public static String output(Call call) {
        return call.isForClient() ? NOT_RUN_HERE : plain(shown(call.knownTool(), call.output()));
    }

    /** With an {@code output_field}, the rest stays hidden even when that field is missing. */
    public static JsonNode shown(BoundTool tool, JsonNode output) {
        String field = tool.outputField();
        JsonNode shown = field == null ? output : output.path(field);
        return shown.isMissingNode() ? NullNode.getInstance() : shown;
    }

    public static String plain(JsonNode value) {
        return value.isTextual() ? value.textValue() : value.toString();
    }

    private static String error(Call call) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("status", call.status().label())
                .put("error", call.error())
                .toString();
    }
}
