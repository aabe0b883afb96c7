package dev.toolbus.agent.engine.memory;

import java.util.HashMap;
import java.util.Map;

/**
 * Bytes that teams share. A team may use three times as much as it leaves free, so one alone gets three quarters and
 * there is always room for the next. What a team takes past its share counts against that team alone, so an overdraft
 * turns no other team away. Any thread may use it.
 */
public final class ByteBudget {
    private static final int USED_PER_FREE = 3;

    private record Use(long bytes, long withinShare) {}

    private static final Use NOTHING = new Use(0, 0);

    private final long limit;
    private final Map<String, Use> byTeam = new HashMap<>();
    private long total;
    private long withinShares;

    public ByteBudget(long limit) {
        this.limit = limit;
    }

    public synchronized boolean hasRoom(String team, long bytes) {
        Use use = use(team);
        return use.bytes() + bytes <= share(use);
    }

    /** As {@link #hasRoom}, but something larger than a share goes in while its team holds nothing else. */
    public synchronized boolean hasRoomOrIsAlone(String team, long bytes) {
        return hasRoom(team, bytes) || (use(team).bytes() == 0 && total <= limit);
    }

    /** Never refuses: ask {@link #hasRoom} before the memory is taken. A negative number gives bytes back. */
    public synchronized void add(String team, long bytes) {
        Use before = use(team);
        long used = before.bytes() + bytes;
        Use after = new Use(used, Math.min(used, Math.max(before.withinShare(), share(before))));
        total += bytes;
        withinShares += after.withinShare() - before.withinShare();
        if (used == 0) {
            byTeam.remove(team);
        } else {
            byTeam.put(team, after);
        }
    }

    public synchronized long total() {
        return total;
    }

    private long share(Use use) {
        return (limit - withinShares + use.withinShare()) * USED_PER_FREE / (USED_PER_FREE + 1);
    }

    private Use use(String team) {
        return byTeam.getOrDefault(team, NOTHING);
    }
}
