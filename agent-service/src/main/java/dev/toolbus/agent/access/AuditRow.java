package dev.toolbus.agent.access;

import dev.toolbus.protocol.Json;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;

@Entity
@Table(name = "audit_log")
@SuppressWarnings("NullAway.Init")
class AuditRow {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    Instant at;
    String team;
    String actor;
    String action;
    String target;
    String detail;

    AuditLog.AuditEntry toEntry() {
        return new AuditLog.AuditEntry(id, at, team, actor, action, target, Json.restore(detail, String.class));
    }
}
