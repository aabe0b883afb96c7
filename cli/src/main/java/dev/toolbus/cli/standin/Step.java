package dev.toolbus.cli.standin;

import com.fasterxml.jackson.databind.JsonNode;

/** What a request needs next. */
sealed interface Step {
    record Call(String id, String tool, JsonNode arguments) implements Step {}

    record Say(String text) implements Step {}
}
