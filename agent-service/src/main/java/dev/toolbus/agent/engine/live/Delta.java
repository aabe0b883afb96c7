package dev.toolbus.agent.engine.live;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;

/** A piece of a reply that is still arriving. Deltas are never stored. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Delta.Text.class, name = "text"),
    @JsonSubTypes.Type(value = Delta.OfCall.class, name = "call"),
    @JsonSubTypes.Type(value = Delta.Restarted.class, name = "restarted")
})
public sealed interface Delta {
    record Text(String text) implements Delta {}

    record OfCall(int index, String name, String arguments) implements Delta {}

    record Restarted() implements Delta {}
}
