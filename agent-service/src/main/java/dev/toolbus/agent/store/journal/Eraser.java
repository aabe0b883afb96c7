package dev.toolbus.agent.store.journal;

import static dev.toolbus.agent.store.journal.SqlTime.seconds;

import dev.toolbus.agent.engine.RunIds;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;

/** Deletes whole conversations, with their child runs, and never one that has a run under way. */
@Singleton
public class Eraser {
    private static final String ERASE = """
            with recursive family as (
                select r.id from orchestrator.runs r
                where r.conversation_id = any ($1) and not exists (
                    select from orchestrator.runs open
                    where open.conversation_id = r.conversation_id and open.ended_at is null)
                union
                select child.id from orchestrator.runs child join family on child.parent_id = family.id
            ), journals as (
                delete from orchestrator.journal where run_id = any (array(select id from family))
            )
            delete from orchestrator.runs where id = any (array(select id from family))""";

    /** The bound on {@code id} lets the primary key skip every run that began after the cutoff. */
    private static final String EXPIRED = """
            select r.conversation_id from orchestrator.runs r
            where r.id < $1 and r.turn = 1 and r.parent_id is null and not exists (
                select from orchestrator.runs later where later.conversation_id = r.conversation_id
                and (later.ended_at is null or later.ended_at > to_timestamp($2)))
            limit $3::int""";

    private final Database database;

    Eraser(Database database) {
        this.database = database;
    }

    /** Gives the number of runs deleted. */
    public Future<Integer> erase(List<UUID> conversations) {
        return database.query(ERASE, Tuple.of(conversations.toArray(UUID[]::new)))
                .map(rows -> rows.rowCount());
    }

    public Future<List<UUID>> quietSince(long cutoff, int limit) {
        return database.list(EXPIRED, Tuple.of(RunIds.lowestAt(cutoff), seconds(cutoff), limit), row -> row.getUUID(0));
    }
}
