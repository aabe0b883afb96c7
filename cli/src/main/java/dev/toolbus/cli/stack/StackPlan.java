package dev.toolbus.cli.stack;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked to start. For a null part, the stack brings its own.
 *
 * @param port of the first replica, or null for any free ports
 */
public record StackPlan(
        @Nullable Integer port,
        int replicas,
        List<Service> tools,
        @Nullable Path files,
        @Nullable Path catalog,
        @Nullable Model model,
        @Nullable String weatherUrl,
        @Nullable String kafka,
        @Nullable Database database) {

    static final String MODEL_KEY_VARIABLE = "TOOLBUS_MODEL_API_KEY";

    /** A null {@code protocol} or {@code toolFormat} leaves the API's default. */
    public record Model(
            String url,
            String name,
            @Nullable String protocol,
            @Nullable String toolFormat) {}
}
