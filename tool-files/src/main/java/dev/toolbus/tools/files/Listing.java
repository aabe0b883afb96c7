package dev.toolbus.tools.files;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of a folder's entries.
 *
 * @param total the entries that match, on all pages
 */
public record Listing(
        String directory,
        List<Entry> entries,
        long total,
        @Nullable String nextCursor) {
    public enum Kind {
        FILE,
        DIRECTORY,
        /** A device, a pipe, or a link that leads nowhere or out of the roots. */
        OTHER
    }

    /** The name is relative to the listed directory. */
    public record Entry(
            String name,
            Kind kind,
            @Nullable Long size,
            @Nullable Instant modified) {}
}
