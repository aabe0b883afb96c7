package dev.toolbus.agent.api.rest;

import org.jspecify.annotations.Nullable;

/** RFC 9457. {@code field} is where in the request the fault is, such as {@code tools[2].output_field}. */
public record Problem(
        String type,
        String title,
        int status,
        String detail,
        @Nullable String field) {
    static final String MEDIA_TYPE = "application/problem+json";
}
