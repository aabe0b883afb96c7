package dev.toolbus.agent.registry;

import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import org.hibernate.reactive.mutiny.Mutiny;

/** One service's instances, inside a transaction that holds its lock. It is SQL because the clock is the database's. */
record InstanceTable(Mutiny.Session session, String service) {
    static final Duration HEARTBEAT = Duration.ofSeconds(3);

    private static final String LIVE_UNTIL = "now() + interval '10 seconds'";
    private static final int MAX_LIVE = 1000;

    Uni<Void> join(String instance, long releaseId) {
        return session.createNativeQuery(
                        "delete from orchestrator.instances where service = ?1 and live_until < now() - interval '1 hour'")
                .setParameter(1, service)
                .executeUpdate()
                .chain(() -> session.createNativeQuery("""
                                insert into orchestrator.instances select ?1, ?2, ?3, now(), %s
                                where (select count(*) from orchestrator.instances
                                       where service = ?1 and id <> ?2 and live_until > now()) < %d
                                on conflict (service, id) do update set release = excluded.release,
                                  last_seen = excluded.last_seen, live_until = excluded.live_until
                                """.formatted(LIVE_UNTIL, MAX_LIVE))
                        .setParameter(1, service)
                        .setParameter(2, instance)
                        .setParameter(3, releaseId)
                        .executeUpdate())
                .invoke(joined -> {
                    if (joined == 0) {
                        throw Refusal.overLimit(
                                "Service '%s' has %d live instances, the limit. Stop some."
                                        .formatted(service, MAX_LIVE),
                                HEARTBEAT);
                    }
                })
                .replaceWithVoid();
    }

    /** Whether the instance had been heard from lately; null if it is not registered with that release. */
    Uni<Boolean> beat(String instance, int release) {
        return session.createNativeQuery("""
                        with heard as (
                          update orchestrator.instances i set last_seen = now(), live_until = %s
                          from orchestrator.instances was, orchestrator.releases r
                          where i.service = ?1 and i.id = ?2 and was.service = i.service and was.id = i.id
                            and r.id = i.release and r.number = ?3
                          returning was.last_seen > now() - interval '5 seconds' as lately)
                        select lately from heard
                        """.formatted(LIVE_UNTIL), Boolean.class)
                .setParameter(1, service)
                .setParameter(2, instance)
                .setParameter(3, release)
                .getSingleResultOrNull();
    }

    Uni<Integer> leave(String instance) {
        return session.createNativeQuery(
                        "update orchestrator.instances set live_until = now() - interval '1 minute' where service = ?1 and id = ?2")
                .setParameter(1, service)
                .setParameter(2, instance)
                .executeUpdate();
    }

    /** The id of the newest release that a live instance serves, or 0. */
    Uni<Long> newestLive() {
        return session.createNativeQuery(
                        "select coalesce(max(release), 0) from orchestrator.instances where service = ?1 and live_until > now()",
                        Long.class)
                .setParameter(1, service)
                .getSingleResult();
    }
}
