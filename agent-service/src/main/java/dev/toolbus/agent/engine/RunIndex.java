package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.journal.Spending;
import io.vertx.core.Future;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What is known of runs without reading their journals. */
public interface RunIndex {
    /** The nearest earlier run of the conversation that has not ended. */
    Future<Optional<UUID>> openRunBefore(UUID runId);

    /** The nearest later one. */
    Future<Optional<UUID>> openRunAfter(UUID runId);

    Future<List<UUID>> openChildren(UUID runId);

    Future<Boolean> exists(UUID runId);

    /** False also if it has been deleted. */
    Future<Boolean> isOpen(UUID runId);

    /** The runs below this one, at any depth, that have not ended. */
    Future<Long> countOpenBelow(UUID runId);

    /** What this run and all below it have spent, whether or not they have ended. */
    Future<Spending> spentByTree(UUID runId);

    /** The runs that have not ended, of one team or of all, other than {@code except}. */
    Future<Long> countOpen(@Nullable String team, Collection<UUID> except);
}
