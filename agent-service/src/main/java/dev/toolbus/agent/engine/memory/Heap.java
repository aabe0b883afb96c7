package dev.toolbus.agent.engine.memory;

/** How a replica divides its heap. What is not named here is left to the registry, requests and the collector. */
public record Heap(long bytes) {
    /** The states of the runs in memory. */
    public long runs() {
        return bytes / 4;
    }

    /** Requests to models, and their replies so far. */
    public long prompts() {
        return bytes / 4;
    }

    /** Large requests while they arrive, and replies that clients have not taken yet. */
    public long clients() {
        return bytes / 16;
    }

    /** Results that have been read from Kafka and are not stored yet. */
    public long results() {
        return bytes / 16;
    }

    /** Each cache of what the journal's tables hold. */
    public long cache() {
        return bytes / 32;
    }

    /** The heaviest run that is read at all. Only a release without limits can have stored one so large. */
    public long largestRun() {
        return bytes / 3;
    }
}
