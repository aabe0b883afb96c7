package dev.toolbus.agent.store.journal;

import com.github.benmanes.caffeine.cache.Cache;
import dev.toolbus.agent.cache.BoundedCaches;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Payloads;
import dev.toolbus.agent.engine.memory.Heap;
import dev.toolbus.agent.loop.journal.Payload;
import dev.toolbus.agent.loop.state.Weight;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Content;

/** The table {@code payloads}. Only excerpts are cached; a payload itself is read in slices as a client takes them. */
@Singleton
public class PgPayloads implements Payloads {
    private static final int SLICE_BYTES = 128 << 10;
    /** Each answer is decoded on the engine's thread. */
    private static final int EXCERPTS_AT_ONCE = 8;

    private static final String STORE = """
            insert into orchestrator.payloads (run_id, digest, content, excerpt)
            select id, $2, $3, $4 from orchestrator.runs where id = $1 on conflict do nothing""";
    private static final String EXCERPTS = """
            select wanted.place, excerpt from unnest($1::uuid[], $2::text[]) with ordinality wanted (run_id, digest, place)
            join orchestrator.payloads using (run_id, digest)""";
    private static final String SLICE = """
            select substring(content from $3::int + 1 for %d) from orchestrator.payloads
            where run_id = $1 and digest = $2""".formatted(SLICE_BYTES);

    private final Database database;
    private final Cache<Payload, String> excerpts;

    PgPayloads(Database database, Heap heap) {
        this.database = database;
        this.excerpts =
                BoundedCaches.<Payload, String>of(heap.cache(), Weight::of).build();
    }

    @Override
    public Future<Void> store(Content content) {
        Payload payload = content.payload();
        Tuple values = Tuple.of(
                payload.runId(), payload.digest(), Buffer.buffer(content.json()), Buffer.buffer(content.excerpt()));
        return database.query(STORE, values)
                .onSuccess(stored -> excerpts.put(payload, content.excerpt()))
                .mapEmpty();
    }

    @Override
    public Future<Map<Payload, String>> excerpts(Set<Payload> payloads) {
        Map<Payload, String> found = new HashMap<>(excerpts.getAllPresent(payloads));
        List<Payload> missing =
                payloads.stream().filter(payload -> !found.containsKey(payload)).toList();
        Future<Void> read = Future.succeededFuture();
        for (int from = 0; from < missing.size(); from += EXCERPTS_AT_ONCE) {
            List<Payload> some = missing.subList(from, Math.min(missing.size(), from + EXCERPTS_AT_ONCE));
            read = read.compose(earlier -> readExcerpts(some, found));
        }
        return read.map(found);
    }

    private Future<Void> readExcerpts(List<Payload> some, Map<Payload, String> found) {
        Tuple values = Tuple.of(some.stream().map(Payload::runId).toArray(UUID[]::new))
                .addValue(some.stream().map(Payload::digest).toArray(String[]::new));
        return database.query(EXCERPTS, values)
                .onSuccess(rows -> rows.forEach(row -> {
                    Payload payload = some.get(row.getInteger(0) - 1);
                    String excerpt = row.getBuffer(1).toString(StandardCharsets.UTF_8);
                    excerpts.put(payload, excerpt);
                    found.put(payload, excerpt);
                }))
                .mapEmpty();
    }

    /** Some of its bytes from that offset. Fails with a 404 if it has been deleted. */
    public Future<Buffer> slice(Payload payload, int offset) {
        return database.list(SLICE, Tuple.of(payload.runId(), payload.digest(), offset), row -> row.getBuffer(0))
                .map(found -> found.stream()
                        .findFirst()
                        .orElseThrow(() -> Engine.noSuchRun(payload.runId().toString())));
    }
}
