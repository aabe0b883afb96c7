package dev.toolbus.agent.access;

import dev.toolbus.protocol.Json;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(name = "tokens")
@SuppressWarnings("NullAway.Init")
class TokenRow {
    @Id
    String id;

    String team;

    /** SHA-256 is enough: a secret is 256 random bits, so there is nothing to guess. */
    String hash;

    String details;

    TokenRow() {}

    TokenRow(Token token, String hash) {
        this.id = token.id();
        this.team = token.team();
        this.hash = hash;
        this.details = Json.storable(token);
    }

    Token toToken() {
        return Json.restore(details, Token.class);
    }
}
