package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;

/** Who answers a tool's calls. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Target.Service.class, name = "service"),
    @JsonSubTypes.Type(value = Target.Agent.class, name = "agent"),
    @JsonSubTypes.Type(value = Target.Search.class, name = "search"),
    @JsonSubTypes.Type(value = Target.Client.class, name = "client")
})
public sealed interface Target {
    record Service(String service, int version) implements Target {}

    /** A child run of the agent that {@code team} owns, called with {@code {"input": …}}. */
    record Agent(String team, String agent) implements Target {}

    /** The orchestrator, which finds tools of the plan for {@code {"query": …}}. */
    record Search() implements Target {}

    /** The client that started the run: the run ends and hands it the call. */
    record Client() implements Target {}
}
