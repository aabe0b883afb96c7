package dev.toolbus.agent.engine.results;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;

/** What a tool has said of a call. It is stored while it is kept. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = ToolReply.Output.class, name = "output"),
    @JsonSubTypes.Type(value = ToolReply.LargeOutput.class, name = "large_output"),
    @JsonSubTypes.Type(value = ToolReply.Failure.class, name = "failure")
})
public sealed interface ToolReply {
    String callId();

    /** A later reply to the same call may still count. */
    default boolean mayBeRetried() {
        return this instanceof Failure failure && failure.retryable();
    }

    record Output(String callId, JsonNode output) implements ToolReply {}

    /** Kept as text, which takes an eighth of the memory. It has been parsed once, and is fit to be stored. */
    record LargeOutput(String callId, String json) implements ToolReply {}

    record Failure(String callId, String message, boolean retryable) implements ToolReply {}
}
