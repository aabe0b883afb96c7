package dev.toolbus.sdk.internal.calls;

import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Which records of one partition are done, when they finish in any order. The committed offset is that of the first
 * unfinished record. The commit's metadata lists what is done beyond it, as in {@code done=12-40,42-42}, so that the
 * partition's next owner does not repeat every fast call behind a slow one.
 */
final class PartitionProgress {
    private static final String PREFIX = "done=";
    private static final Pattern RANGE = Pattern.compile("(\\d{1,18})-(\\d{1,18})");
    /** Brokers take 4096 by default. Ranges that do not fit are left out, which only means that they may run again. */
    private static final int MAX_METADATA = 4000;

    private final NavigableSet<Long> unfinished = new TreeSet<>();
    private final NavigableMap<Long, Long> doneByEarlierOwner = new TreeMap<>();
    private long next = -1;

    PartitionProgress(@Nullable OffsetAndMetadata committed) {
        if (committed != null && committed.metadata().startsWith(PREFIX)) {
            Matcher range = RANGE.matcher(committed.metadata());
            while (range.find()) {
                doneByEarlierOwner.put(Long.valueOf(range.group(1)), Long.valueOf(range.group(2)));
            }
        }
    }

    /** Notes a record as read, and says whether it still has to be handled. */
    synchronized boolean begin(long offset) {
        if (offset < next) {
            // The log was truncated or the topic made anew: these offsets now name other records.
            unfinished.tailSet(offset).clear();
            doneByEarlierOwner.clear();
        }
        next = offset + 1;
        Map.Entry<Long, Long> done = doneByEarlierOwner.floorEntry(offset);
        if (done != null && offset <= done.getValue()) {
            return false;
        }
        unfinished.add(offset);
        return true;
    }

    synchronized void finish(long offset) {
        unfinished.remove(offset);
    }

    /** What may be committed; nothing before the first record is read. */
    synchronized Optional<OffsetAndMetadata> position() {
        if (next < 0) {
            return Optional.empty();
        }
        StringBuilder ranges = new StringBuilder();
        for (long offset : unfinished) {
            Long following = unfinished.higher(offset);
            append(ranges, offset + 1, (following == null ? next : following) - 1);
        }
        doneByEarlierOwner.forEach((first, last) -> append(ranges, Math.max(first, next), last));
        return Optional.of(new OffsetAndMetadata(unfinished.isEmpty() ? next : unfinished.first(), ranges.toString()));
    }

    private static void append(StringBuilder ranges, long first, long last) {
        if (first <= last && ranges.length() < MAX_METADATA) {
            ranges.append(ranges.isEmpty() ? PREFIX : ",")
                    .append(first)
                    .append('-')
                    .append(last);
        }
    }
}
