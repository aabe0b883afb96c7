package dev.toolbus.agent.store.journal;

import com.github.benmanes.caffeine.cache.Cache;
import dev.toolbus.agent.cache.BoundedCaches;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.Turn;
import dev.toolbus.agent.engine.memory.Heap;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.Prompt;
import dev.toolbus.agent.loop.state.Weight;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** Reads a conversation a few turns at a time, and keeps what the latest prompts needed of it. */
@Singleton
public class TurnReader {
    private static final int READ_AT_ONCE = 16;
    private static final int CACHED_AT_ONCE = 64;
    private static final String BEFORE = StoredRun.select(
            "select * from orchestrator.runs where conversation_id = $2 and turn < $3 order by turn desc limit $4::int",
            "r.turn desc");
    private static final String AFTER = StoredRun.select(
            "select * from orchestrator.runs where conversation_id = $2 and turn > $3 order by turn limit $4::int",
            "r.turn");

    private record Key(UUID conversationId, int turn) {}

    private final Database database;
    private final JournalReader reader;
    private final Scheduler scheduler;
    private final RunMemory memory;
    private final int maxResultChars;
    /** A turn that has another after it has ended, so it never changes. */
    private final Cache<Key, Turn> forPrompts;

    TurnReader(
            Database database,
            JournalReader reader,
            Scheduler scheduler,
            RunMemory memory,
            Heap heap,
            RunConfig config) {
        this.database = database;
        this.reader = reader;
        this.scheduler = scheduler;
        this.memory = memory;
        this.maxResultChars = config.maxResultChars();
        this.forPrompts = BoundedCaches.<Key, Turn>of(heap.cache(), turn -> Weight.of(turn.messages()))
                .build();
    }

    /** Some of the turns after that one, in order and whole. Empty after the last. A large one needs its team to have room. */
    public Future<List<Turn>> after(UUID conversationId, int turn, int limit) {
        return read(AFTER, conversationId, turn, Math.min(limit, READ_AT_ONCE), Weight.HEAVY);
    }

    Future<List<Turn>> before(UUID conversationId, int turn) {
        List<Turn> cached = new ArrayList<>();
        Turn next;
        while (cached.size() < CACHED_AT_ONCE
                && (next = forPrompts.getIfPresent(new Key(conversationId, turn - 1 - cached.size()))) != null) {
            cached.add(next);
        }
        if (!cached.isEmpty()) {
            return Future.succeededFuture(cached);
        }
        // As a conversation goes on, only its latest turn is new.
        boolean onlyLatest = forPrompts.getIfPresent(new Key(conversationId, turn - 2)) != null;
        // The run that needs these turns already has its room, and must be able to end.
        return read(BEFORE, conversationId, turn, onlyLatest ? 1 : READ_AT_ONCE, Long.MAX_VALUE)
                .map(turns -> turns.stream()
                        .map(whole -> {
                            Turn cut = new Turn(
                                    whole.number(),
                                    whole.messages().stream()
                                            .map(message -> Prompt.cut(message, maxResultChars))
                                            .toList(),
                                    whole.closing());
                            forPrompts.put(new Key(conversationId, cut.number()), cut);
                            return cut;
                        })
                        .toList());
    }

    /** One run at a time, and none after a large one. */
    private Future<List<Turn>> read(String sql, UUID conversationId, int turn, int limit, long forcedBytes) {
        return database.query(sql, Tuple.of(0, conversationId, turn, limit))
                .map(StoredRun::of)
                .compose(runs -> {
                    List<Turn> turns = new ArrayList<>();
                    if (runs.isEmpty()) {
                        return Future.succeededFuture(turns);
                    }
                    return scheduler
                            .loop(() -> {
                                StoredRun run = runs.get(turns.size());
                                return turn(run, forcedBytes)
                                        .map(read -> turns.add(read) && run.isSmall() && turns.size() < runs.size());
                            })
                            .map(turns);
                });
    }

    private Future<Turn> turn(StoredRun run, long forcedBytes) {
        RunMemory.Allotment reading = memory.allot().forceUpTo(forcedBytes);
        return reader.replay(run, null, reading)
                .map(replayed -> Turn.of(replayed.state()))
                .andThen(done -> reading.release());
    }
}
