package dev.toolbus.agent.engine;

import com.fasterxml.uuid.Generators;
import com.fasterxml.uuid.NoArgGenerator;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.UUID;

/** Version 7 UUIDs. They begin with the time, so new rows land at the end of each index however large it is. */
public final class RunIds {
    private static final NoArgGenerator GENERATOR = Generators.timeBasedEpochGenerator();
    private static final int TEXT_LENGTH = 36;

    private RunIds() {}

    public static UUID next() {
        return GENERATOR.generate();
    }

    /** The same on every replica, so a child that is started twice exists once. */
    public static UUID child(UUID parent, String callId, long sentAt) {
        UUID hash = UUID.nameUUIDFromBytes((parent + callId).getBytes(StandardCharsets.UTF_8));
        return new UUID(
                sentAt << 16 | 0x7000 | (hash.getMostSignificantBits() & 0xfff), hash.getLeastSignificantBits());
    }

    /** Derived too, so that all of a child's first row follows from its call. */
    public static UUID conversationOfChild(UUID child) {
        return child(child, "conversation", child.getMostSignificantBits() >>> 16);
    }

    public static UUID lowestAt(long millis) {
        return new UUID(Math.max(millis, 0) << 16, 0);
    }

    public static Optional<UUID> parse(String text) {
        try {
            return text.length() == TEXT_LENGTH ? Optional.of(UUID.fromString(text)) : Optional.empty();
        } catch (IllegalArgumentException notAnId) {
            return Optional.empty();
        }
    }
}
