package dev.toolbus.agent.access;

import dev.toolbus.agent.store.TableCache;
import dev.toolbus.agent.store.Transactions;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Every team and token, in memory. */
@Singleton
public class Directory {
    private final Transactions store;
    private final TableCache mirror;

    private volatile Map<String, Team> teams = Map.of();
    private volatile Map<String, Token> tokensByHash = Map.of();

    Directory(Transactions store, TableCache.Factory mirrors) {
        this.store = store;
        this.mirror = mirrors.of("toolbus_access", this::load);
    }

    void start(@Observes @Priority(TableCache.STARTUP_PRIORITY) StartupEvent startup) {
        mirror.start(Duration.ofSeconds(30));
    }

    Uni<Void> refresh() {
        return mirror.refresh();
    }

    Optional<Team> team(String name) {
        return Optional.ofNullable(teams.get(name));
    }

    public Limits limits(String name) {
        Team team = teams.get(name);
        return team == null ? Limits.NONE : team.limits();
    }

    public Collection<Team> teams() {
        return teams.values();
    }

    Optional<Token> tokenWithHash(String hash) {
        return Optional.ofNullable(tokensByHash.get(hash));
    }

    List<Token> tokensOf(String team) {
        return tokensByHash.values().stream()
                .filter(token -> token.team().equals(team))
                .toList();
    }

    private Uni<Void> load() {
        return store.transaction(session -> session.createSelectionQuery("from TeamRow", TeamRow.class)
                .getResultList()
                .invoke(rows -> teams = rows.stream().collect(Collectors.toMap(row -> row.name, TeamRow::toTeam)))
                .chain(() -> session.createSelectionQuery("from TokenRow", TokenRow.class)
                        .getResultList())
                .invoke(rows ->
                        tokensByHash = rows.stream().collect(Collectors.toMap(row -> row.hash, TokenRow::toToken)))
                .replaceWithVoid());
    }
}
