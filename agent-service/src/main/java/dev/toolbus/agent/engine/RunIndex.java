package dev.toolbus.agent.engine;

import io.vertx.core.Future;
import java.util.Collection;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What is known of runs without reading their journals. */
public interface RunIndex {
    /** The nearest earlier run of the conversation that has not ended. */
    Future<Optional<UUID>> openRunBefore(UUID runId);

    /** The runs that have not ended, of one team or of all, other than {@code except}. */
    Future<Long> countOpen(@Nullable String team, Collection<UUID> except);
}
