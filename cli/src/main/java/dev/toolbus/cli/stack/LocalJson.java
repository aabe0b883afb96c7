package dev.toolbus.cli.stack;

import dev.toolbus.cli.client.Api;
import java.util.List;
import java.util.Optional;

/** How to reach a running stack: the content of {@code local.json}. */
public record LocalJson(String url, String token, String kafka, String database, List<Entry> processes) {
    public static final String FILE = "local.json";

    public record Entry(String name, long pid, String url) {}

    /** Empty unless a stack is running on the folder and has been ready. */
    public static Optional<LocalJson> of(DataDir data) {
        return data.isInUse() ? data.read(FILE, LocalJson.class) : Optional.empty();
    }

    public List<String> replicas() {
        return processes.stream()
                .filter(process -> process.name().startsWith(Service.ORCHESTRATOR.processName()))
                .map(Entry::url)
                .toList();
    }

    public Api api() {
        return new Api(replicas(), token);
    }
}
