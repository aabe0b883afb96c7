package dev.toolbus.agent.engine.results;

import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** The results whose runs could not be taken into memory when they came. A call has one, the first that is final. */
public interface KeptResults {
    /** Does nothing if the run has been deleted. */
    Future<Void> keep(UUID runId, ToolReply reply);

    /**
     * Runs that have kept results, are in a format that this release reads and belong to none of those teams. For a
     * while, no replica is given them again.
     */
    Future<List<UUID>> take(List<String> exceptTeams, int limit);

    /** Any one of the run's. */
    Future<Optional<ToolReply>> next(UUID runId);

    Future<Void> delete(UUID runId, ToolReply reply);

    /** Those of these runs that have kept results. */
    Future<Set<UUID>> among(List<UUID> runIds);
}
