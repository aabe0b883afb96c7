package dev.toolbus.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/** An event of a run. Only stored events have an id. */
public record Event(@Nullable String id, String name, JsonNode data) {}
