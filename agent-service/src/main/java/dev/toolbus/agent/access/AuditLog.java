package dev.toolbus.agent.access;

import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.store.Transactions;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import org.hibernate.reactive.mutiny.Mutiny;
import org.jspecify.annotations.Nullable;

/** Who changed what. An entry commits with its change. */
@Singleton
public class AuditLog {
    /** {@code team} owns the target; {@code actor} is a token's id, an OIDC subject or {@code admin}. */
    public record AuditEntry(
            long id, Instant at, String team, String actor, String action, String target, String detail) {}

    private final Transactions store;

    AuditLog(Transactions store) {
        this.store = store;
    }

    public static Uni<Void> record(
            Mutiny.Session session, Caller caller, String team, String action, String target, String detail) {
        AuditRow row = new AuditRow();
        row.at = Instant.now();
        row.team = team;
        row.actor = caller.subject();
        row.action = action;
        row.target = target;
        row.detail = Json.storable(detail);
        return session.persist(row);
    }

    /** Newest first. */
    public Uni<Page<AuditEntry>> list(Caller caller, @Nullable String team, Slice slice) {
        String only = Teams.scope(caller, team).orElse("");
        long before = slice.before();
        return store.transaction(session -> session.createSelectionQuery(
                                "from AuditRow where id < :before and (:team = '' or team = :team) order by id desc",
                                AuditRow.class)
                        .setParameter("before", before)
                        .setParameter("team", only)
                        .setMaxResults(slice.limit() + 1)
                        .getResultList())
                .map(rows -> slice.page(rows.stream().map(AuditRow::toEntry).toList(), entry -> "" + entry.id()));
    }
}
