package dev.toolbus.agent.access;

import dev.toolbus.protocol.Json;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

@Entity
@Table(name = "teams")
@SuppressWarnings("NullAway.Init")
class TeamRow {
    @Id
    String name;

    String limits;

    @Column(name = "created_at")
    Instant createdAt;

    TeamRow() {}

    TeamRow(String name) {
        this.name = name;
        this.createdAt = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    }

    Team toTeam() {
        return new Team(name, Json.restore(limits, Limits.class), createdAt);
    }
}
