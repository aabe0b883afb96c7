package dev.toolbus.tools.catalog;

import dev.toolbus.sdk.ToolException;
import dev.toolbus.tools.catalog.search.Embedder;
import dev.toolbus.tools.catalog.search.ProductIndex;
import dev.toolbus.tools.catalog.store.Products;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jboss.logging.Logger;

/**
 * This replica's copy of the catalogue. Each call compares its version with the database's, so no replica answers from
 * the old one after an import. While the database is away, the copy goes on serving.
 */
@Singleton
class LiveCatalog {
    private static final Logger LOG = Logger.getLogger(LiveCatalog.class);
    private static final Duration AFTER_OUTAGE = Duration.ofSeconds(10);

    private final Products products;
    private final Embedder embedder;
    private volatile Copy copy;
    private volatile Instant nextCheck = Instant.MIN;

    private record Copy(long version, ProductIndex index) {}

    LiveCatalog(Products products, Embedder embedder) throws IOException {
        this.products = products;
        this.embedder = embedder;
        this.copy = new Copy(0, new ProductIndex(List.of(), List.of(), embedder));
    }

    ProductIndex current() throws IOException {
        try {
            if (Instant.now().isAfter(nextCheck) && products.version() != copy.version()) {
                refresh();
            }
        } catch (ToolException outage) {
            LOG.warnf("Serving the catalogue from memory: %s", outage.getCause());
            nextCheck = Instant.now().plus(AFTER_OUTAGE);
        }
        return copy.index();
    }

    synchronized void refresh() throws IOException {
        if (products.version() != copy.version()) {
            Products.Snapshot stored = products.load();
            copy = new Copy(stored.version(), new ProductIndex(stored.products(), stored.embeddings(), embedder));
        }
    }
}
