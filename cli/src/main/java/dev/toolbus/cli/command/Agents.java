package dev.toolbus.cli.command;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "agents", description = "List the agents that you may run.")
public final class Agents extends ClientCommand implements Runnable {
    @Option(names = "--limit", paramLabel = "N", description = "How many to show (default: 100).")
    private int limit = 100;

    @Override
    public void run() {
        new Listing("/v1/agents", limit, json)
                .print(data.api(), "No agents yet. Create one with `toolbus apply`.", "name", "model", "description");
    }
}
