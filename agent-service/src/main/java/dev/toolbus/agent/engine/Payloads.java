package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.journal.Payload;
import io.vertx.core.Future;
import java.util.Map;
import java.util.Set;

/** The large outputs beside the journal. Storing one twice is harmless. */
public interface Payloads {
    /** {@code excerpt} is what a model is shown of it, if it ever is. */
    @SuppressWarnings("ArrayRecordComponent")
    record Content(Payload payload, byte[] json, String excerpt) {}

    Future<Void> store(Content content);

    /** Leaves out those that have been deleted. */
    Future<Map<Payload, String>> excerpts(Set<Payload> payloads);
}
