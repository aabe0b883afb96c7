package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.validation.Refusal;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The query parameters of every list, as a {@code @BeanParam}. */
public class Paging {
    @RestQuery
    @Parameter(
            description = "How many items at most.",
            schema = @Schema(type = SchemaType.INTEGER, minimum = "1", maximum = "1000", defaultValue = "100"))
    public @Nullable String limit;

    @RestQuery
    @Parameter(description = "The `next_cursor` of the page before.")
    public @Nullable String cursor;

    public Slice slice() {
        try {
            return new Slice(limit == null ? Slice.DEFAULT_LIMIT : Integer.parseInt(limit), cursor);
        } catch (NumberFormatException e) {
            throw Refusal.invalid(
                    "limit",
                    "limit is %s; give a number from 1 to %d."
                            .formatted(Refusal.quote(String.valueOf(limit)), Slice.MAX_LIMIT));
        }
    }
}
