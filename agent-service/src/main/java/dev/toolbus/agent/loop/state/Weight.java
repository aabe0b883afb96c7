package dev.toolbus.agent.loop.state;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.RunStart;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Estimates of the bytes that things take in memory. Parsed JSON takes about eight times as many as its text. */
public final class Weight {
    /** The weight of JSON for each byte of its text, for use before it is parsed. */
    public static final int PER_BYTE_OF_JSON = 8;
    /** Work on anything heavier is done away from the event loops. */
    public static final int HEAVY = 256 << 10;

    /** A tool's part of a plan, without its schemas and description. */
    public static final long TOOL = 200;

    private static final int ENTRY = 200;
    private static final int MESSAGE = 50;
    private static final int CALL = 200;
    private static final int OBJECT = 160;
    private static final int FIELD = 48;
    private static final int ARRAY = 64;
    private static final int SCALAR = 32;
    private static final int STRING = 40;

    private Weight() {}

    /** With what the fold makes of it. */
    static long of(Entry entry) {
        return ENTRY + content(entry);
    }

    public static long ofEntries(List<Entry> entries) {
        return entries.stream().mapToLong(Weight::of).sum();
    }

    private static long content(Entry entry) {
        if (entry instanceof Entry.CallEnded ended) return of(ended.output()) + of(ended.error());
        if (entry instanceof Entry.CallSent sent) return of(sent.arguments());
        if (entry instanceof Entry.StepTaken taken) return of(taken.message()) + of(taken.objection());
        if (entry instanceof Entry.Accepted accepted) return of(accepted.start());
        if (entry instanceof Entry.Ended ended) return of(ended.ending());
        if (entry instanceof Entry.AttemptFailed failed) return of(failed.error());
        if (entry instanceof Entry.CallHeld held) return of(held.arguments());
        if (entry instanceof Entry.CallDecided decided) return of(decided.arguments());
        if (entry instanceof Entry.RetryPlanned retry) return of(retry.error());
        if (entry instanceof Entry.ChildWaits waits) {
            return waits.approvals().stream()
                    .mapToLong(waiting -> CALL + of(waiting.arguments()))
                    .sum();
        }
        if (entry instanceof Entry.Began
                || entry instanceof Entry.AttemptBegan
                || entry instanceof Entry.Followed
                || entry instanceof Entry.Recovered
                || entry instanceof Entry.CallClaimed) {
            return 0;
        }
        throw new IllegalArgumentException("No weight for " + entry.getClass());
    }

    private static long of(Ending ending) {
        return of(ending.output()) + of(ending.error()) + of(ending.result());
    }

    private static long of(RunStart start) {
        long metadata = start.metadata() == null
                ? 0
                : start.metadata().values().stream()
                        .mapToLong(value -> FIELD + of(value))
                        .sum();
        return metadata
                + of(start.messages())
                + of(start.values())
                + (start.directCall() == null ? 0 : of(start.directCall()));
    }

    public static long of(List<Message> messages) {
        long weight = 0;
        for (Message message : messages) {
            weight += of(message);
        }
        return weight;
    }

    private static long of(Message message) {
        long weight = MESSAGE + of(message.text());
        if (message instanceof Message.Assistant reply) {
            weight += of(reply.echo());
            for (Message.Call call : reply.calls()) {
                weight += of(call);
            }
        }
        return weight;
    }

    private static long of(Message.Call call) {
        return CALL + of(call.name()) + of(call.arguments()) + of(call.echo());
    }

    public static long of(@Nullable JsonNode json) {
        if (json == null) {
            return 0;
        }
        if (!json.isContainerNode()) {
            boolean longNumber = json.isBigInteger() || json.isBigDecimal();
            return SCALAR
                    + of(json.textValue())
                    + (longNumber ? json.decimalValue().precision() : 0);
        }
        long weight = json.isObject() ? OBJECT : ARRAY;
        for (Map.Entry<String, JsonNode> field : json.properties()) {
            weight += FIELD + field.getKey().length();
        }
        for (JsonNode child : json) {
            weight += of(child);
        }
        return weight;
    }

    public static long of(@Nullable String text) {
        return text == null ? 0 : STRING + 2L * text.length();
    }
}
