package dev.toolbus.agent.engine.cluster;

import dev.toolbus.agent.engine.Replayed;
import io.vertx.core.Future;
import java.util.List;
import java.util.UUID;

/**
 * Which replica has commands of which run in hand. The write that leads to commands also lists the run under its
 * lease, and the run is taken out only when they have been carried out. A run in no outbox is only rows, until an
 * event or its deadline comes.
 */
public interface Outbox {
    /** Takes these runs out, and notes their next deadlines. It takes effect before any write that is asked for later. */
    Future<Void> release(int lease, List<Replayed> runs);

    /** Moves runs from the outboxes of expired leases into that of this one. */
    Future<List<UUID>> takeOverOrphans(int lease, int limit);

    /** Runs that are in no outbox and whose deadline has come. */
    Future<List<UUID>> due(long now, int limit);
}
