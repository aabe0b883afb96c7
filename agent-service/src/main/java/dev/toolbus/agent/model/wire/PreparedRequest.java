package dev.toolbus.agent.model.wire;

import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.journal.ToolChoice.Mode;
import dev.toolbus.agent.model.ToolFormat;
import java.util.ArrayList;
import java.util.List;

/**
 * A request as every protocol needs it before writing.
 *
 * @param messages in {@link RoleOrder}, with the tools in them if the model takes them in its prompt
 * @param tools those for the request's own field
 * @param choice {@code auto} if there are no such tools, or if the provider cannot be made to call one
 */
public record PreparedRequest(List<Message> messages, List<BoundTool> tools, ToolChoice choice) {

    public static PreparedRequest of(ModelRequest request, List<BoundTool> offered, Dialect dialect) {
        ToolChoice choice = request.toolChoice();
        List<BoundTool> described = choice.mode() == Mode.NONE ? List.of() : offered;
        List<Message> messages = new ArrayList<>(
                switch (dialect.toolFormat()) {
                    case NATIVE -> request.messages();
                    case HERMES -> new HermesPrompt().rewrite(request.messages(), described);
                    case LLAMA -> new LlamaPrompt().rewrite(request.messages(), described);
                });
        List<BoundTool> tools = dialect.toolFormat() == ToolFormat.NATIVE ? offered : List.of();
        boolean choosable = !tools.isEmpty() && !dialect.has(Quirk.NO_FORCED_CHOICE);
        if (!choosable && !offered.isEmpty() && (choice.mode() == Mode.REQUIRED || choice.mode() == Mode.NAMED)) {
            String only = offered.size() == 1 ? offered.get(0).alias() : choice.tool();
            // At the end, where it leaves the cached start of the prompt as it is.
            messages.add(new Message.Note("In this reply you must call "
                    + (only == null ? "at least one function" : "the function " + only) + "."));
        }
        return new PreparedRequest(RoleOrder.arrange(messages, dialect), tools, choosable ? choice : ToolChoice.AUTO);
    }

    /** Empty if there are none. */
    public String instructions() {
        return !messages.isEmpty() && messages.get(0) instanceof Message.Instructions first ? first.text() : "";
    }
}
