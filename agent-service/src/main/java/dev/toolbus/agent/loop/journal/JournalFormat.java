package dev.toolbus.agent.loop.journal;

import dev.toolbus.protocol.Json;
import java.util.List;

/**
 * The versions of the stored format. A replica writes a version only while every live replica reads it, and never
 * reads a run of a later one. A new kind of entry needs a new version. So does a new field, unless a release that
 * ignores it acts no worse than it would have without it.
 */
public final class JournalFormat {
    /** Release 0.1.0. */
    public static final int FIRST = 1;
    /** A call's output may be a {@link StoredOutput}, and a step's retries and fallbacks have entries. */
    public static final int SECOND = 2;

    public static final int LATEST = SECOND;

    private JournalFormat() {}

    /** The earliest version that can hold these entries. */
    public static int of(List<Entry> entries) {
        for (Entry entry : entries) {
            if (entry instanceof Entry.AttemptFailed
                    || entry instanceof Entry.AttemptBegan
                    || (entry instanceof Entry.CallEnded ended && ended.stored() != null)) {
                return SECOND;
            }
        }
        return FIRST;
    }

    public static String write(List<Entry> entries) {
        return Json.storable(entries.toArray(Entry[]::new));
    }

    public static List<Entry> read(String row) {
        return List.of(Json.restore(row, Entry[].class));
    }
}
