package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.api.rest.EventStream;
import dev.toolbus.agent.runs.Run;
import java.util.List;
import java.util.UUID;

/** Writes one run's answer in one protocol: whole, or as the frames of a stream, in the order of these methods. */
interface Envelope {
    /** {@code created} is in seconds. */
    interface Factory {
        Envelope of(UUID runId, String agent, long created);
    }

    ObjectNode whole(Answer answer, Run.RunUsage usage);

    List<EventStream.Frame> opening();

    List<EventStream.Frame> text(String text);

    /** All the answer's text has been given. */
    List<EventStream.Frame> closing(Answer answer, Run.RunUsage usage);

    List<EventStream.Frame> failure(OpenAiError error);
}
