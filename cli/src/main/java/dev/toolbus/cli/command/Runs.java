package dev.toolbus.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.client.Api;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.terminal.RunView;
import dev.toolbus.cli.terminal.Screen;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "runs", description = "List runs, newest first; or show, cancel, approve or deny one.")
public final class Runs extends ClientCommand implements Runnable {
    @Option(names = "--agent", paramLabel = "NAME", description = "Only this agent's runs.")
    private @Nullable String agent;

    @Option(names = "--status", paramLabel = "STATUS", description = "Only runs with this status, such as failed.")
    private @Nullable String status;

    @Option(names = "--limit", paramLabel = "N", description = "How many to show (default: 20).")
    private int limit = 20;

    @Override
    public void run() {
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        if (agent != null) {
            query.add(Api.path("agent={}", agent));
        }
        if (status != null) {
            query.add(Api.path("status={}", status));
        }
        new Listing("/v1/runs" + query, limit, json)
                .print(data.api(), "No runs found.", "id", "created_at", "agent", "status", "input");
    }

    @Command(name = "show", description = "Show a run with its tool calls.")
    void show(@Parameters(paramLabel = "RUN") String run) {
        print(data.api().get(Api.path("/v1/runs/{}", run)));
    }

    @Command(name = "cancel", description = "Cancel a run.")
    void cancel(@Parameters(paramLabel = "RUN") String run) {
        print(data.api().post(Api.path("/v1/runs/{}/cancel", run), Json.object()));
    }

    @Command(name = "approve", description = "Let a waiting call go ahead.")
    void approve(@Parameters(paramLabel = "RUN") String run, @Parameters(paramLabel = "CALL") String call) {
        decide(run, call, Json.object().put("decision", "approve"));
    }

    @Command(name = "deny", description = "Refuse a waiting call.")
    void deny(
            @Parameters(paramLabel = "RUN") String run,
            @Parameters(paramLabel = "CALL") String call,
            @Option(names = "--reason", paramLabel = "TEXT", description = "Told to the model.") @Nullable
                    String reason) {
        ObjectNode decision = Json.object().put("decision", "deny");
        decide(run, call, reason == null ? decision : decision.put("reason", reason));
    }

    private void decide(String run, String call, ObjectNode decision) {
        data.api().post(Api.path("/v1/runs/{}/approvals/{}", run, call), decision);
        show(run);
    }

    private void print(JsonNode run) {
        if (json.wanted) {
            Screen.OUT.json(run);
        } else {
            new RunView(Screen.OUT, Screen.OUT).recap(run);
        }
    }
}
