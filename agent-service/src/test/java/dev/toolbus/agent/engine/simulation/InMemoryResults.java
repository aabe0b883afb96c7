package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.Payloads;
import dev.toolbus.agent.engine.results.KeptResults;
import dev.toolbus.agent.engine.results.ToolReply;
import dev.toolbus.agent.engine.simulation.Tables.KeptRow;
import dev.toolbus.agent.engine.simulation.Tables.RunRow;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.journal.Payload;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.media.Content;

/** As {@code PgKeptResults} and {@code PgPayloads}. */
final class InMemoryResults implements KeptResults, Payloads {
    private final World world;
    private final Tables tables;
    private final Connection database;

    InMemoryResults(World world, Tables tables, Connection database) {
        this.world = world;
        this.tables = tables;
        this.database = database;
    }

    @Override
    public Future<Void> keep(UUID runId, ToolReply reply) {
        String json = Json.storable(reply);
        return database.update(() -> {
            RunRow run = tables.get(runId);
            world.note(
                    run.isUnreadable() ? Occurrence.RESULT_KEPT_FOR_UNREADABLE_RUN : Occurrence.RESULT_KEPT_FOR_ROOM,
                    run);
            run.kept.merge(
                    reply.callId(),
                    new KeptRow(reply.mayBeRetried(), world.now(), json),
                    (old, next) -> old.retryable() ? new KeptRow(next.retryable(), old.sweptUntil(), json) : old);
        });
    }

    @Override
    public Future<List<UUID>> take(List<String> exceptTeams, int limit) {
        return database.query(() -> {
            List<UUID> taken = new ArrayList<>();
            for (RunRow run : tables.runs) {
                if (!run.kept.isEmpty()
                        && run.format <= JournalFormat.LATEST
                        && !exceptTeams.contains(run.start.team())) {
                    run.kept.replaceAll((callId, row) -> {
                        if (row.sweptUntil() > world.now() || taken.size() >= limit) {
                            return row;
                        }
                        taken.add(run.id());
                        return new KeptRow(row.retryable(), world.now() + Tables.SWEEP_MS, row.result());
                    });
                }
            }
            return taken.isEmpty() ? taken : taken.stream().distinct().toList();
        });
    }

    @Override
    public Future<Optional<ToolReply>> next(UUID runId) {
        return database.query(() -> tables.get(runId).kept.values().stream()
                .findFirst()
                .map(row -> Json.restore(row.result(), ToolReply.class)));
    }

    @Override
    public Future<Void> delete(UUID runId, ToolReply reply) {
        return database.update(() -> tables.get(runId)
                .kept
                .computeIfPresent(
                        reply.callId(), (callId, row) -> row.retryable() == reply.mayBeRetried() ? null : row));
    }

    @Override
    public Future<Set<UUID>> among(List<UUID> runIds) {
        return database.query(() ->
                runIds.stream().filter(id -> !tables.get(id).kept.isEmpty()).collect(Collectors.toSet()));
    }

    @Override
    public Future<Void> store(Content content) {
        return database.update(
                () -> tables.get(content.payload().runId()).excerpts.putIfAbsent(content.payload(), content.excerpt()));
    }

    @Override
    public Future<Map<Payload, String>> excerpts(Set<Payload> payloads) {
        return database.query(() -> {
            Map<Payload, String> found = new HashMap<>();
            payloads.forEach(payload -> found.putAll(tables.get(payload.runId()).excerpts));
            found.keySet().retainAll(payloads);
            return found;
        });
    }
}
