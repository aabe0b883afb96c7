package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One message of a conversation, in no provider's dialect. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "role")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Message.Instructions.class, name = "system"),
    @JsonSubTypes.Type(value = Message.User.class, name = "user"),
    @JsonSubTypes.Type(value = Message.Note.class, name = "note"),
    @JsonSubTypes.Type(value = Message.Assistant.class, name = "assistant"),
    @JsonSubTypes.Type(value = Message.ToolResult.class, name = "tool")
})
public sealed interface Message {
    String text();

    record Instructions(String text) implements Message {}

    record User(String text) implements Message {}

    /** What the platform tells the model in one prompt. It travels as the user's, but is no part of the conversation. */
    record Note(String text) implements Message {}

    /** Has text, calls or both. {@code echo} is what the provider wants back, such as reasoning, and is opaque here. */
    record Assistant(
            String text, List<Call> calls, @Nullable ObjectNode echo) implements Message {}

    /** Follows its {@link Assistant}: one for each call, in call order. What is {@code stored} continues the text. */
    record ToolResult(
            String callId,
            String name,
            String text,
            @Nullable StoredOutput stored) implements Message {
        public ToolResult(String callId, String name, String text) {
            this(callId, name, text, null);
        }
    }

    /** {@code name} is the tool's alias or, for an unknown tool, whatever the model wrote. */
    record Call(
            String id,
            String name,
            ObjectNode arguments,
            @Nullable ObjectNode echo) {}
}
