package dev.toolbus.agent.registry;

import dev.toolbus.protocol.Json;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.List;

@Entity
@Table(name = "services")
@SuppressWarnings("NullAway.Init")
class ServiceRow {
    @Id
    String name;

    String team;

    @Column(name = "shared_with")
    String sharedWith;

    /** A {@link ReleaseRow}'s id. Ids rise with release numbers, and unlike them are not used again after a delete. */
    @Column(name = "current_release")
    long current;

    /** A PUT chose the current release, so instances that merely go on running do not replace it. */
    boolean pinned;

    List<String> sharedTeams() {
        return List.of(Json.restore(sharedWith, String[].class));
    }

    static String lock(String name) {
        return "service " + name;
    }
}
