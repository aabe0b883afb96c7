package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.RunIndex;
import dev.toolbus.agent.engine.simulation.Tables.RunRow;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.Spending;
import io.vertx.core.Future;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** As {@code PgRunIndex}. */
final class InMemoryIndex implements RunIndex {
    private final Tables tables;
    private final Connection database;

    InMemoryIndex(Tables tables, Connection database) {
        this.tables = tables;
        this.database = database;
    }

    Future<Integer> nextTurn(UUID conversationId) {
        return database.query(() -> tables.conversation(conversationId).size() + 1);
    }

    @Override
    public Future<Optional<UUID>> openRunBefore(UUID runId) {
        return database.query(() -> openTurns(runId, -1).reduce((earlier, later) -> later));
    }

    @Override
    public Future<Optional<UUID>> openRunAfter(UUID runId) {
        return database.query(() -> openTurns(runId, 1).findFirst());
    }

    private Stream<UUID> openTurns(UUID runId, int direction) {
        RunStart from = tables.get(runId).start;
        return tables.conversation(from.conversationId()).stream()
                .filter(run -> run.isOpen() && Integer.signum(run.start.turn() - from.turn()) == direction)
                .map(RunRow::id);
    }

    @Override
    public Future<List<UUID>> openChildren(UUID runId) {
        return database.query(() -> tables.get(runId).children.stream()
                .filter(RunRow::isOpen)
                .map(RunRow::id)
                .toList());
    }

    @Override
    public Future<Boolean> exists(UUID runId) {
        return database.query(() -> tables.find(runId).isPresent());
    }

    @Override
    public Future<Boolean> isOpen(UUID runId) {
        return database.query(() -> tables.find(runId).filter(RunRow::isOpen).isPresent());
    }

    @Override
    public Future<Long> countOpenBelow(UUID runId) {
        return database.query(() -> tables.get(runId).tree(RunRow::isOpen).count() - 1);
    }

    @Override
    public Future<Spending> spentByTree(UUID runId) {
        return database.query(() -> tables.get(runId).spentByTree());
    }

    @Override
    public Future<Long> countOpen(@Nullable String team, Collection<UUID> except) {
        return database.query(() -> tables.runs.stream()
                .filter(run -> run.isOpen() && !except.contains(run.id()))
                .filter(run -> team == null || team.equals(run.start.team()))
                .count());
    }
}
