package dev.toolbus.agent.engine.memory;

import java.util.HashMap;
import java.util.Map;

/**
 * Bytes that teams share. A team may use three times as much as it leaves free, so one alone gets three quarters and
 * there is always room for the next. Any thread may use it.
 */
public final class ByteBudget {
    private static final int USED_PER_FREE = 3;

    private final long limit;
    private final Map<String, Long> byTeam = new HashMap<>();
    private long total;

    public ByteBudget(long limit) {
        this.limit = limit;
    }

    public synchronized boolean hasRoom(String team, long bytes) {
        return used(team) + bytes <= USED_PER_FREE * (limit - total - bytes);
    }

    /** As {@link #hasRoom}, but something larger than a share goes in while its team holds nothing else. */
    public synchronized boolean hasRoomOrIsAlone(String team, long bytes) {
        return hasRoom(team, used(team) == 0 ? 0 : bytes);
    }

    /** Never refuses: ask {@link #hasRoom} before the memory is taken. A negative number gives bytes back. */
    public synchronized void add(String team, long bytes) {
        total += bytes;
        if (byTeam.merge(team, bytes, Long::sum) == 0) {
            byTeam.remove(team);
        }
    }

    public synchronized long total() {
        return total;
    }

    private long used(String team) {
        return byTeam.getOrDefault(team, 0L);
    }
}
