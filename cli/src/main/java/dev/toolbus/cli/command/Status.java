package dev.toolbus.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.stack.DataDir;
import dev.toolbus.cli.stack.LocalJson;
import dev.toolbus.cli.stack.Probes;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.terminal.Screen;
import dev.toolbus.cli.terminal.Table;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

@Command(name = "status", description = "Show the stack's processes. Exits with 0 only if all are ready.")
public final class Status extends ClientCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        ArrayNode processes = Json.MAPPER.createArrayNode();
        DataDir dir = data.dir();
        if (data.remoteUrls().isEmpty()) {
            LocalJson.of(dir).stream()
                    .flatMap(local -> local.processes().stream())
                    .forEach(process ->
                            processes.add(probe(process.name(), process.url()).put("pid", process.pid())));
        } else {
            data.remoteUrls().forEach(url -> processes.add(probe("agent-service", url)));
        }
        String status = overall(processes, dir);
        if (json.wanted) {
            Screen.OUT.json(Json.object().put("status", status).set("processes", processes));
        } else if (processes.isEmpty()) {
            Screen.OUT.line("The stack on %s is %s.".formatted(dir.path(), status));
        } else {
            print(processes);
        }
        return status.equals("ready") ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private static ObjectNode probe(String name, String url) {
        return Json.object().put("name", name).put("url", url).put("ready", Probes.isReady(url));
    }

    private static String overall(ArrayNode processes, DataDir dir) {
        if (processes.isEmpty()) {
            return dir.isInUse() ? "starting" : "down";
        }
        return processes.valueStream().allMatch(each -> each.path("ready").asBoolean()) ? "ready" : "degraded";
    }

    private static void print(ArrayNode processes) {
        Table table = new Table("PROCESS", "STATE", "PID", "ADDRESS");
        for (JsonNode process : processes) {
            table.add(
                    process.path("name").asText(),
                    process.path("ready").asBoolean() ? "ready" : "not ready",
                    process.path("pid").asText("-"),
                    process.path("url").asText());
        }
        table.print(Screen.OUT);
    }
}
