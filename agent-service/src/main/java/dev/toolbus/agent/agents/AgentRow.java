package dev.toolbus.agent.agents;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(name = "agents")
@SuppressWarnings("NullAway.Init")
class AgentRow {
    /** {@code team/name} */
    @Id
    String id;

    String team;

    /** Of the definition, so that a replica fetches only what has changed. */
    String digest;

    String definition;
}
