package dev.toolbus.tools.catalog.store;

import dev.toolbus.tools.catalog.product.Product;
import dev.toolbus.tools.catalog.search.Embedding;
import jakarta.inject.Singleton;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The stored catalogue, and a version that rises whenever it changes. */
@Singleton
public class Products {
    private static final int BATCH = 5000;

    private final Database database;

    public record Snapshot(long version, List<Product> products, List<Embedding> embeddings) {}

    public record Changes(int added, int changed, int removed) {}

    Products(Database database) {
        this.database = database;
    }

    /** 0 until the first import. Gives up soon, since searches wait for it. */
    public long version() {
        return database.transaction(Duration.ofSeconds(2), Products::version);
    }

    /** The version is read first: if an import slips in between, the next check only loads once more. */
    public Snapshot load() {
        return database.transaction(session -> {
            long version = version(session);
            List<Map.Entry<Product, Embedding>> rows = session.query(
                    """
                    select id, name, price, price_max, url, vector
                    from catalog.products join catalog.embeddings using (name) order by id
                    """,
                    row -> Map.entry(
                            new Product(
                                    row.getString("id"),
                                    row.getString("name"),
                                    row.getBigDecimal("price"),
                                    row.getBigDecimal("price_max"),
                                    row.getString("url")),
                            new Embedding(row.getBytes("vector"))));
            return new Snapshot(
                    version,
                    rows.stream().map(Map.Entry::getKey).toList(),
                    rows.stream().map(Map.Entry::getValue).toList());
        });
    }

    /** Writes only the rows that differ. Imports take turns on the version's row. */
    public Changes replace(List<Product> products) {
        return database.transaction(session -> {
            session.query("select version from catalog.version for update", row -> row.getLong(1));
            stage(session, products);
            int removed = session.update(
                    "delete from catalog.products p where not exists (select from incoming i where i.id = p.id)");
            int changed = session.update("""
                    update catalog.products p set (name, price, price_max, url) = (i.name, i.price, i.price_max, i.url)
                    from incoming i where i.id = p.id and (p.*) is distinct from (i.*)
                    """);
            int added = session.update("""
                    insert into catalog.products
                    select * from incoming i where not exists (select from catalog.products p where p.id = i.id)
                    """);
            if (added + changed + removed > 0) {
                session.update("update catalog.version set version = version + 1");
                session.update("""
                        delete from catalog.embeddings e where stored_at < now() - interval '1 day'
                        and not exists (select from incoming i where i.name = e.name)
                        """);
            }
            return new Changes(added, changed, removed);
        });
    }

    private static void stage(Database.Session session, List<Product> products) throws SQLException {
        session.update("create temporary table incoming (like catalog.products) on commit drop");
        for (int from = 0; from < products.size(); from += BATCH) {
            List<Product> batch = products.subList(from, Math.min(from + BATCH, products.size()));
            session.update(
                    "insert into incoming select * from unnest(?::text[], ?::text[], ?::numeric[], ?::numeric[], ?::text[])",
                    column(batch, Product::id),
                    column(batch, Product::name),
                    column(batch, product -> text(product.price())),
                    column(batch, product -> text(product.priceMax())),
                    column(batch, Product::url));
        }
        session.update("analyze incoming");
    }

    private static String[] column(List<Product> products, Function<Product, @Nullable String> value) {
        return products.stream().map(value).toArray(String[]::new);
    }

    private static @Nullable String text(@Nullable BigDecimal amount) {
        return amount == null ? null : amount.toPlainString();
    }

    private static long version(Database.Session session) throws SQLException {
        return session.query("select version from catalog.version", row -> row.getLong(1))
                .get(0);
    }
}
