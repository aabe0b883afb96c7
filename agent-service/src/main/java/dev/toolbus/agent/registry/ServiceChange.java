package dev.toolbus.agent.registry;

import dev.toolbus.agent.access.AuditLog;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.hibernate.reactive.mutiny.Mutiny;
import org.jspecify.annotations.Nullable;

/** The steps that change one service, inside a transaction that holds its lock. Each is written to the audit log. */
final class ServiceChange {
    /** A draft as a release: one that the service has had before, or else the next, whose row is not yet stored. */
    record Candidate(ReleaseRow row, Release release, boolean known, Compatibility compatibility) {}

    private final Mutiny.Session session;
    private final Caller caller;
    private final ServiceRow service;
    private final boolean isNew;

    private ServiceChange(Mutiny.Session session, Caller caller, ServiceRow service, boolean isNew) {
        this.session = session;
        this.caller = caller;
        this.service = service;
        this.isNew = isNew;
    }

    static Uni<ServiceChange> open(Mutiny.Session session, Caller caller, String name) {
        return session.find(ServiceRow.class, name).map(found -> {
            if (found != null && !caller.sees(found.team)) {
                throw nameTaken(name);
            }
            ServiceRow row = found == null ? new ServiceRow() : found;
            if (found == null) {
                row.name = name;
                row.team = caller.team();
                row.sharedWith = "[]";
            }
            return new ServiceChange(session, caller, row, found == null);
        });
    }

    static Refusal nameTaken(String name) {
        return Refusal.notFound(
                "Your team has no service '%s', and that name is not free. Choose another name.".formatted(name));
    }

    boolean isNew() {
        return isNew;
    }

    InstanceTable instances() {
        return new InstanceTable(session, service.name);
    }

    Uni<Candidate> consider(Draft draft, List<Dependents.Use> uses) {
        // The current release, the newest, and the one with this digest: three rows at most.
        return session.createSelectionQuery("""
                        from ReleaseRow where service = :service and (id = :current or digest = :digest
                          or number = (select max(r.number) from ReleaseRow r where r.service = :service))
                        order by number desc
                        """, ReleaseRow.class)
                .setParameter("service", service.name)
                .setParameter("current", service.current)
                .setParameter("digest", draft.digest())
                .getResultList()
                .chain(rows -> Contexts.offload(() -> candidate(draft, rows, uses)));
    }

    Uni<Void> store(Candidate candidate) {
        if (candidate.known()) {
            return Uni.createFrom().voidItem();
        }
        List<String> breaks = candidate.compatibility().breaks();
        String detail = "release " + candidate.release().number()
                + (breaks.isEmpty() ? "" : ", forced: " + String.join("; ", breaks));
        return session.persist(service)
                .chain(session::flush)
                .chain(() -> session.persist(candidate.row()))
                .invoke(() -> service.current = candidate.row().id)
                .chain(() -> audit("service.released", detail));
    }

    /** Makes a release current because someone asked for it. */
    Uni<Void> pin(Candidate candidate) {
        if (!candidate.known() || !isCurrent(candidate)) {
            service.pinned = true;
        }
        return moveTo(candidate.row().id);
    }

    /** An instance that starts with another release outranks an earlier PUT. */
    void unpinFor(Candidate candidate) {
        service.pinned &= isCurrent(candidate);
    }

    /** Makes current the newest release that has a live instance. */
    Uni<Void> settle() {
        return instances().newestLive().chain(newest -> {
            service.pinned &= newest != service.current;
            return newest == 0 || service.pinned ? Uni.createFrom().voidItem() : moveTo(newest);
        });
    }

    boolean isCurrent(Candidate candidate) {
        return candidate.row().id == service.current;
    }

    Uni<Void> share(@Nullable List<String> teams) {
        if (teams == null || teams.equals(service.sharedTeams())) {
            return Uni.createFrom().voidItem();
        }
        service.sharedWith = Json.storable(teams);
        return audit("service.shared", "with " + Names.list(teams));
    }

    Uni<Void> delete() {
        return session.remove(service).chain(() -> audit("service.deleted", ""));
    }

    private Uni<Void> moveTo(long releaseId) {
        if (releaseId == service.current) {
            return Uni.createFrom().voidItem();
        }
        String action = releaseId < service.current ? "service.rolled_back" : "service.rolled_forward";
        service.current = releaseId;
        return session.find(ReleaseRow.class, releaseId).chain(row -> audit(action, "release " + row.number));
    }

    private Candidate candidate(Draft draft, List<ReleaseRow> newestFirst, List<Dependents.Use> uses) {
        Release current = newestFirst.stream()
                .filter(row -> row.id == service.current)
                .map(ReleaseRow::toRelease)
                .findFirst()
                .orElse(null);
        ReleaseRow known = newestFirst.stream()
                .filter(row -> row.digest.equals(draft.digest()))
                .findFirst()
                .orElse(null);
        ReleaseRow row = known == null ? next(draft, current, newestFirst) : known;
        Release release = row.toRelease();
        Compatibility compatibility = current == null ? Compatibility.FULL : Compatibility.of(current, release, uses);
        return new Candidate(row, release, known != null, compatibility);
    }

    private ReleaseRow next(Draft draft, @Nullable Release current, List<ReleaseRow> newestFirst) {
        Map<String, Integer> highest =
                newestFirst.isEmpty() ? Map.of() : newestFirst.get(0).highest();
        Release release = new Release(
                newestFirst.isEmpty() ? 1 : newestFirst.get(0).number + 1,
                Release.versioned(draft.tools(), current == null ? Map.of() : current.byName(), highest),
                caller.subject(),
                Instant.now().truncatedTo(ChronoUnit.MILLIS));
        ReleaseRow row = new ReleaseRow();
        row.service = service.name;
        row.number = release.number();
        row.digest = draft.digest();
        row.content = Json.storable(release);
        row.highestVersions = Json.storable(release.raise(highest));
        return row;
    }

    private Uni<Void> audit(String action, String detail) {
        return AuditLog.record(session, caller, service.team, action, service.name, detail);
    }
}
