package dev.toolbus.tools.catalog.store;

import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.util.UUID;

/** Files on their way in, in parts that fit a Kafka record. Each upload clears away those older than a day. */
@Singleton
public class Uploads {
    private final Database database;

    Uploads(Database database) {
        this.database = database;
    }

    public void store(UUID upload, int part, byte[] data) {
        database.transaction(session -> {
            session.update("delete from catalog.uploads where stored_at < now() - interval '1 day'");
            return session.update("""
                    insert into catalog.uploads (upload, part, data) values (?, ?, ?)
                    on conflict (upload, part) do update set data = excluded.data
                    """, upload, part, data);
        });
    }

    public byte[] read(UUID upload) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        database.transaction(session -> session.query(
                        "select data from catalog.uploads where upload = ? order by part",
                        row -> row.getBytes(1),
                        upload))
                .forEach(whole::writeBytes);
        return whole.toByteArray();
    }
}
