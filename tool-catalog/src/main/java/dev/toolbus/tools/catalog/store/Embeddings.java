package dev.toolbus.tools.catalog.store;

import dev.toolbus.tools.catalog.search.Embedding;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;

/** Embeddings are kept by name, so a product whose price or link changes is not embedded again. */
@Singleton
public class Embeddings {
    private final Database database;

    Embeddings(Database database) {
        this.database = database;
    }

    /** In the order given. */
    public List<String> missing(List<String> names) {
        Object wanted = names.toArray(String[]::new);
        return database.transaction(session -> session.query("""
                select name from unnest(?::text[]) with ordinality as wanted (name, place)
                where not exists (select from catalog.embeddings known where known.name = wanted.name)
                order by place
                """, row -> row.getString(1), wanted));
    }

    /** In order of name, so that replicas which import at once cannot deadlock. */
    public void store(Map<String, Embedding> byName) {
        String[] names = byName.keySet().toArray(String[]::new);
        byte[][] vectors = byName.values().stream().map(Embedding::bytes).toArray(byte[][]::new);
        database.transaction(session -> session.update("""
                insert into catalog.embeddings (name, vector)
                select * from unnest(?::text[], ?::bytea[]) order by 1
                on conflict do nothing
                """, names, vectors));
    }
}
