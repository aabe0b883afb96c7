package dev.toolbus.cli.command;

import dev.toolbus.cli.client.Api;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "tools", description = "List the tools that you may use, or search them.")
public final class Tools extends ClientCommand implements Runnable {
    @Parameters(paramLabel = "WORDS", description = "What to look for. The best match comes first.")
    private List<String> words = List.of();

    @Option(names = "--limit", paramLabel = "N", description = "How many to show (default: 100).")
    private int limit = 100;

    @Override
    public void run() {
        String path = words.isEmpty() ? "/v1/tools" : Api.path("/v1/tools?q={}", String.join(" ", words));
        new Listing(path, limit, json)
                .print(data.api(), "No tools found.", "service", "name", "version", "effect", "live", "description");
    }
}
