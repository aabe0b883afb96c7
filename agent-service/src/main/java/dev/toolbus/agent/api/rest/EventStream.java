package dev.toolbus.agent.api.rest;

import com.fasterxml.jackson.databind.util.RawValue;
import io.smallrye.mutiny.Multi;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;

/** A reply of server-sent events, for routes that decide by their request whether to stream. */
public record EventStream(Multi<Frame> frames) {

    /** {@code data} is written as JSON. */
    public record Frame(@Nullable Integer id, @Nullable String event, Object data) {
        /** {@code line} is written as it is. */
        public static Frame ofText(@Nullable String event, String line) {
            return new Frame(null, event, new RawValue(line));
        }
    }

    public Response response() {
        return Response.ok(this, MediaType.SERVER_SENT_EVENTS_TYPE)
                .header("Cache-Control", "no-cache")
                .header("X-Accel-Buffering", "no")
                .build();
    }
}
