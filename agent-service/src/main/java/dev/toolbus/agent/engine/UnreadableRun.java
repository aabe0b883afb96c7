package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.validation.Refusal;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A run whose journal this replica cannot read: a later release wrote it, it is damaged, or it is too large. */
public final class UnreadableRun extends RuntimeException {
    /** What is known of the run without its journal. */
    public record Facts(
            UUID id,
            UUID conversationId,
            @Nullable UUID parentId,
            String team,
            String agent,
            RunStatus status,
            String title,
            long createdAt,
            @Nullable Long endedAt) {}

    private final transient Facts facts;

    /** {@code why} holds none of the run's content, and ends with the remedy. */
    public UnreadableRun(Facts facts, String why) {
        super("Run %s cannot be read by this replica: %s".formatted(facts.id(), why), null, false, false);
        this.facts = facts;
    }

    public static UnreadableRun ofLaterFormat(Facts facts, int format) {
        return new UnreadableRun(
                facts,
                "it is in journal format %d, and this release reads up to %d. Upgrade the replica."
                        .formatted(format, JournalFormat.LATEST));
    }

    public Facts facts() {
        return facts;
    }

    /** The run exists, but this replica cannot take it into memory now. */
    public static boolean orNoRoom(Throwable failure) {
        return failure instanceof UnreadableRun || Refusal.isOverLimit(failure);
    }
}
