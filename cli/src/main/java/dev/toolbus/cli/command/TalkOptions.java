package dev.toolbus.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.client.Api;
import dev.toolbus.cli.stack.LocalStack;
import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.terminal.Keyboard;
import dev.toolbus.cli.terminal.Screen;
import dev.toolbus.cli.terminal.Screen.Style;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;

/** What {@code ask} and {@code chat} share: whom to talk to, and the stack to start if none is running. */
final class TalkOptions extends ClientCommand {
    @Option(names = "--agent", paramLabel = "NAME", description = "The agent to talk to (default: assistant).")
    private String agent = "assistant";

    @Option(names = "--conversation", paramLabel = "ID", description = "Continue this conversation.")
    private @Nullable String conversation;

    @Option(names = "--user", paramLabel = "NAME", description = "The end user on whose behalf tools are called.")
    private @Nullable String user;

    @ArgGroup(exclusive = false, heading = "%nIf no stack is running, one is started for this command:%n")
    private @Nullable StackOptions stack;

    Conversation open(Keyboard keyboard) throws IOException, InterruptedException {
        return new Conversation(connectOrStart(), data, keyboard, request(), json.wanted);
    }

    private Api connectOrStart() throws IOException, InterruptedException {
        Optional<Api> running = data.findApi();
        if (running.isPresent() && stack != null) {
            throw new Failure(
                    "a stack is already running, so flags that shape one would have no effect."
                            + " Leave them out, or stop it with `%s`.",
                    data.suggest("down"));
        } else if (running.isPresent()) {
            return running.get();
        }
        Screen.ERR.line(Style.DIM, "No stack is running, so one starts for this command. `toolbus up` keeps one.");
        StackOptions options = stack == null ? new StackOptions() : stack;
        Api api = LocalStack.start(data.dir(), options.plan(null), line -> Screen.ERR.line(Style.DIM, line))
                .api();
        Screen.ERR.line(Style.DIM, "The model is " + ModelNotice.describe(api.get("/v1/models/default"), "\n") + "\n");
        return api;
    }

    private ObjectNode request() {
        ObjectNode request = Json.object().put("agent", agent);
        if (conversation != null) {
            request.put("conversation_id", conversation);
        }
        if (user != null) {
            request.put("user", user);
        }
        return request;
    }
}
