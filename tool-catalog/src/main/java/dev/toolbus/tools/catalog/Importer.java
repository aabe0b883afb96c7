package dev.toolbus.tools.catalog;

import dev.toolbus.tools.catalog.csv.ProductFile;
import dev.toolbus.tools.catalog.product.Product;
import dev.toolbus.tools.catalog.search.Embedder;
import dev.toolbus.tools.catalog.store.Embeddings;
import dev.toolbus.tools.catalog.store.Products;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Embeds the names that have no embedding yet, then replaces the products in one transaction. Until then shoppers see
 * the old catalogue, and an import that was cut off resumes where it was.
 */
@Singleton
public class Importer {
    private static final int BATCH = 512;
    private static final Duration STEP = Duration.ofSeconds(3);

    private final Embedder embedder;
    private final Embeddings embeddings;
    private final Products products;

    /**
     * The outcome of one step.
     *
     * @param embedded names embedded in this step
     * @param changes set once the file is the catalogue
     */
    public record Progress(ProductFile.Summary file, int embedded, int remaining, Products.@Nullable Changes changes) {}

    Importer(Embedder embedder, Embeddings embeddings, Products products) {
        this.embedder = embedder;
        this.embeddings = embeddings;
        this.products = products;
    }

    Job begin(ProductFile file) {
        List<String> names =
                file.products().stream().map(Product::name).distinct().toList();
        // Names of like length embed faster together. The order is fixed, as a vector depends a little on its batch.
        List<String> missing = embeddings.missing(names).stream()
                .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
                .toList();
        return new Job(file, missing);
    }

    /** One file's import. Other replicas may take steps of the same import in between. */
    final class Job {
        private final ProductFile file;
        private final List<String> names;
        private int done;

        private Job(ProductFile file, List<String> names) {
            this.file = file;
            this.names = names;
        }

        synchronized Progress step() {
            Instant until = Instant.now().plus(STEP);
            int embedded = 0;
            while (done < names.size() && Instant.now().isBefore(until)) {
                List<String> batch = names.subList(done, Math.min(done + BATCH, names.size()));
                List<String> stillMissing = embeddings.missing(batch);
                embeddings.store(embedder.embedAll(stillMissing));
                embedded += stillMissing.size();
                done += batch.size();
            }
            int remaining = names.size() - done;
            return new Progress(
                    file.summary(), embedded, remaining, remaining == 0 ? products.replace(file.products()) : null);
        }
    }
}
