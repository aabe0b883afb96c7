package dev.toolbus.agent.engine.cluster;

import dev.toolbus.agent.engine.Replayed;
import io.vertx.core.Future;
import java.util.List;
import java.util.UUID;

/**
 * Which replica has commands of which run in hand. The write that leads to commands also lists the run under its
 * lease, and the run is taken out only when they have been carried out. A run in no outbox is only rows, until an
 * event or its deadline comes.
 *
 * <p>A run that a sweep is given is not given to another for a while. Nothing else changes until a write has dealt with
 * it, so a sweep that fails or dies loses nothing. No sweep is given an open run in a format that its release does not
 * read, or a run of the teams that it excepts.
 */
public interface Outbox {
    /**
     * Takes these runs out, and notes their next deadlines. It takes effect before any write that is asked for later.
     */
    Future<Void> release(int lease, List<Replayed> runs);

    /** Runs in the outbox of a lease that has expired. */
    Future<List<UUID>> takeOrphans(List<String> exceptTeams, int limit);

    /** Runs that are in no outbox, have no kept results and whose deadline has come. */
    Future<List<UUID>> takeDue(long now, List<String> exceptTeams, int limit);

    /** Takes an ended run out of every outbox. */
    Future<Void> clear(UUID runId);
}
