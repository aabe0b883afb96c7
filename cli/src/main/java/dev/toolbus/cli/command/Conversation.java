package dev.toolbus.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.client.Api;
import dev.toolbus.cli.client.Event;
import dev.toolbus.cli.client.LiveRun;
import dev.toolbus.cli.client.Refused;
import dev.toolbus.cli.terminal.ApprovalPrompt;
import dev.toolbus.cli.terminal.CtrlC;
import dev.toolbus.cli.terminal.Keyboard;
import dev.toolbus.cli.terminal.Outcome;
import dev.toolbus.cli.terminal.RunView;
import dev.toolbus.cli.terminal.Screen;
import dev.toolbus.cli.terminal.Screen.Style;
import java.util.Optional;

/** Questions to one agent from the terminal, each a run that sees the ones before it. */
final class Conversation {
    private static final String ID = "conversation_id";

    private final Api api;
    private final DataOption data;
    private final Keyboard keyboard;
    private final boolean json;

    /** The fields that every run's request carries. */
    private final ObjectNode request;

    Conversation(Api api, DataOption data, Keyboard keyboard, ObjectNode request, boolean json) {
        this.api = api;
        this.data = data;
        this.keyboard = keyboard;
        this.request = request;
        this.json = json;
    }

    String agent() {
        return request.path("agent").asText();
    }

    /** The command line that continues the conversation, once it has begun. */
    Optional<String> resumeCommand() {
        return Optional.ofNullable(request.path(ID).textValue())
                .map(id -> data.suggest("chat --agent %s --conversation %s".formatted(agent(), id)));
    }

    void startOver(String agent) {
        api.get(Api.path("/v1/agents/{}", agent));
        request.put("agent", agent).remove(ID);
    }

    Outcome ask(String question) {
        LiveRun live = new LiveRun(api, request.deepCopy().put("input", question));
        RunView view = new RunView(Screen.OUT, Screen.ERR);
        JsonNode run;
        try (CtrlC ctrlC = new CtrlC(live::cancel)) {
            run = live.follow(event -> {
                if (!json) {
                    view.accept(event);
                }
                return !event.name().equals("approval.requested") || settle(event, ctrlC);
            });
        }
        request.set(ID, run.path(ID));
        if (json) {
            Screen.OUT.json(run);
        }
        return Outcome.of(run);
    }

    /** Tells whether the run is worth following further. With nobody to ask, it is left waiting. */
    private boolean settle(Event approval, CtrlC ctrlC) {
        JsonNode call = approval.data();
        String run = call.path("run_id").asText();
        String id = call.path("id").asText();
        if (!Screen.isInteractive()) {
            Screen.ERR.line(Style.YELLOW, ApprovalPrompt.summary(call));
            Screen.ERR.line("The run waits. Approve it, or likewise deny it, with: "
                    + data.suggest("runs approve %s %s".formatted(run, id)));
            return false;
        }
        String path = Api.path("/v1/runs/{}/approvals/{}", run, id);
        boolean settled = ctrlC.wasPressed();
        while (!settled) {
            Optional<ObjectNode> decision = new ApprovalPrompt(keyboard).decide(call);
            ctrlC.listen();
            if (decision.isEmpty()) {
                ctrlC.press();
            }
            settled = decision.isEmpty() || send(path, decision.get());
        }
        return true;
    }

    /** Tells whether the call no longer waits. If it does, as when edited arguments do not fit, the user is asked again. */
    private boolean send(String path, ObjectNode decision) {
        try {
            api.post(path, decision);
            return true;
        } catch (Refused refusal) {
            Screen.ERR.line(Style.RED, String.valueOf(refusal.getMessage()));
            return refusal.status() == 404 || refusal.status() == 409;
        }
    }
}
