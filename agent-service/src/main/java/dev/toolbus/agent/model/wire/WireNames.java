package dev.toolbus.agent.model.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;

/** Providers check the names and ids in a conversation's history, including those that a model made up. */
public final class WireNames {
    private static final int MAX_NAME = 64;
    private static final int ID_LENGTH = 9;

    private WireNames() {}

    public static String tool(String name) {
        if (name.isEmpty()) {
            return "unknown";
        }
        char[] safe = name.substring(0, Math.min(name.length(), MAX_NAME)).toCharArray();
        for (int i = 0; i < safe.length; i++) {
            safe[i] = isAlphanumeric(safe[i]) || safe[i] == '-' ? safe[i] : '_';
        }
        return new String(safe);
    }

    /** A function of the id, so that a call and its result agree, and so do successive requests. */
    public static String nineCharacterId(String id) {
        if (id.length() == ID_LENGTH && id.chars().allMatch(WireNames::isAlphanumeric)) {
            return id;
        }
        long hash = UUID.nameUUIDFromBytes(id.getBytes(UTF_8)).getLeastSignificantBits();
        String digits = Long.toUnsignedString(hash, Character.MAX_RADIX);
        return digits.substring(digits.length() - ID_LENGTH);
    }

    /** The id itself if it has only letters, digits, {@code _} and {@code -}. */
    public static String plainId(String id) {
        return id.chars().allMatch(c -> isAlphanumeric(c) || c == '_' || c == '-') ? id : nineCharacterId(id);
    }

    private static boolean isAlphanumeric(int c) {
        return c < 0x80 && Character.isLetterOrDigit(c);
    }
}
