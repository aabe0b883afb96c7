package dev.toolbus.tools.orders;

import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Words;
import io.smallrye.mutiny.Uni;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.hibernate.reactive.mutiny.Mutiny;

@Entity
@Table(name = "customers")
public class Customer {
    @Id
    private long id;

    private String name = "";

    /**
     * The name that a user's orders are kept under. A registered customer's id, or their name in any letter case, gives
     * their name. Anyone else is a guest, matched exactly, since two users' names may differ in case alone.
     */
    static Uni<String> identify(Mutiny.Session session, String user) {
        String given = user.strip();
        if (given.isEmpty()
                || given.codePoints()
                        .anyMatch(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE)) {
            throw new ToolException("user %s is not a name. Give the customer's name or id as plain text."
                    .formatted(Words.quote(user)));
        }
        return session.createSelectionQuery(
                        "select name from Customer where str(id) = ?1 or lower(name) = lower(?1) order by id",
                        String.class)
                .setParameter(1, given)
                .getResultList()
                .map(names -> names.isEmpty() ? given : names.get(0));
    }

    String name() {
        return name;
    }
}
