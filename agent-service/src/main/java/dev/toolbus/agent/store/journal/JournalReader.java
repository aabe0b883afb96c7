package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Replays journals. */
@Singleton
public class JournalReader {
    /** From the last row already known, so that no rows at all means that the run is gone. */
    private static final String SINCE = """
            select run_id, version, at, entries from orchestrator.journal
            where run_id = $1 and version >= $2 order by version""";

    private static final String EARLIER_TURNS = """
            select j.run_id, j.version, j.at, j.entries
            from orchestrator.runs r join orchestrator.journal j on j.run_id = r.id
            where r.conversation_id = $1 and r.turn < $2 order by r.turn, j.version""";

    private record Stored(UUID runId, int version, long at, List<Entry> entries) {
        static Stored of(Row row) {
            long at = row.getOffsetDateTime(2).toInstant().plusNanos(500_000).toEpochMilli();
            return new Stored(
                    row.getUUID(0), row.getInteger(1), at, List.of(Json.restore(row.getString(3), Entry[].class)));
        }
    }

    private final Database database;
    private final PlanStore plans;

    JournalReader(Database database, PlanStore plans) {
        this.database = database;
        this.plans = plans;
    }

    /** Reads only what has been written since {@code known}. Empty if there is no such run. */
    public Future<Optional<Replayed>> read(UUID runId, @Nullable Replayed known) {
        return database.list(SINCE, Tuple.of(runId, known == null ? 0 : known.version()), Stored::of)
                .compose(rows -> {
                    if (rows.isEmpty()) {
                        return Future.succeededFuture(Optional.empty());
                    }
                    return known == null
                            ? replay(rows).map(Optional::of)
                            : Future.succeededFuture(
                                    Optional.of(replay(known.state(), rows.subList(1, rows.size()), known.version())));
                });
    }

    /** What was said in a conversation before that turn. */
    public Future<List<Message>> history(UUID conversationId, int turn) {
        if (turn == 1) {
            return Future.succeededFuture(List.of());
        }
        return database.list(EARLIER_TURNS, Tuple.of(conversationId, turn), Stored::of)
                .compose(rows -> {
                    Map<UUID, List<Stored>> byRun = new LinkedHashMap<>();
                    rows.forEach(row -> byRun.computeIfAbsent(row.runId(), id -> new ArrayList<>())
                            .add(row));
                    return Future.all(byRun.values().stream().map(this::replay).toList());
                })
                .map(runs -> runs.<Replayed>list().stream()
                        .flatMap(run -> run.state().messages().stream())
                        .toList());
    }

    private Future<Replayed> replay(List<Stored> journal) {
        RunStart start = ((Entry.Accepted) journal.get(0).entries().get(0)).start();
        return plans.get(start.planId()).map(plan -> replay(new RunState(plan, start), journal, 0));
    }

    private static Replayed replay(RunState from, List<Stored> rows, int version) {
        RunState state = from;
        for (Stored row : rows) {
            state = state.replay(row.entries(), row.at());
        }
        return new Replayed(state, version + rows.size());
    }
}
