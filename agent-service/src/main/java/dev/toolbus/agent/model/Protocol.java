package dev.toolbus.agent.model;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import java.util.Map;

/** A wire protocol, and what it asks of an HTTP request. */
public enum Protocol {
    CHAT_COMPLETIONS("/chat/completions", "Authorization", Map.of()),
    RESPONSES("/responses", "Authorization", Map.of()),
    MESSAGES("/messages", "x-api-key", Map.of("anthropic-version", "2023-06-01"));

    /** What follows a model's {@code base_url}. */
    final String path;

    final String keyHeader;

    @SuppressWarnings("ImmutableEnumChecker")
    final Map<String, String> headers;

    Protocol(String path, String keyHeader, Map<String, String> headers) {
        this.path = path;
        this.keyHeader = keyHeader;
        this.headers = headers;
    }

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
