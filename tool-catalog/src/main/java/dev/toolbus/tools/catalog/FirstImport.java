package dev.toolbus.tools.catalog;

import dev.toolbus.tools.catalog.csv.BadFile;
import dev.toolbus.tools.catalog.csv.CsvOptions;
import dev.toolbus.tools.catalog.csv.ProductFile;
import dev.toolbus.tools.catalog.store.Products;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.configuration.ConfigurationException;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jboss.logging.Logger;

/** Before the service is ready: imports the configured file, or the sample into a database that never had one. */
@Singleton
class FirstImport {
    private static final Logger LOG = Logger.getLogger(FirstImport.class);

    private final CatalogConfig config;
    private final Importer importer;
    private final Products products;
    private final LiveCatalog catalog;

    FirstImport(CatalogConfig config, Importer importer, Products products, LiveCatalog catalog) {
        this.config = config;
        this.importer = importer;
        this.products = products;
        this.catalog = catalog;
    }

    void start(@Observes StartupEvent startup) throws IOException {
        if (config.file().isPresent()) {
            run(read(config.file().get()));
        } else if (products.version() == 0) {
            try (InputStream sample = Objects.requireNonNull(FirstImport.class.getResourceAsStream("/sample.csv"))) {
                run(ProductFile.read(sample.readAllBytes(), CsvOptions.DETECT));
            }
        }
        catalog.refresh();
    }

    private void run(ProductFile file) {
        Importer.Job job = importer.begin(file);
        int embedded = 0;
        Importer.Progress progress;
        do {
            progress = job.step();
            embedded += progress.embedded();
            LOG.infof("Catalogue: embedded %d of %d new names", embedded, embedded + progress.remaining());
        } while (progress.changes() == null);
        ProductFile.Summary summary = file.summary();
        summary.warnings().forEach(warning -> LOG.warnf("Catalogue: %s", warning));
        LOG.infof("Catalogue: %d products; %s; prices %s", summary.products(), progress.changes(), summary.prices());
    }

    /** Quarkus reports a ConfigurationException as one line, without a stack trace. */
    private static ProductFile read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return ProductFile.read(in.readNBytes(ProductFile.MAX_BYTES + 1), CsvOptions.DETECT);
        } catch (BadFile e) {
            throw new ConfigurationException("%s was not imported. %s (Flags are those of `toolbus catalog import`.)"
                    .formatted(file, e.getMessage()));
        } catch (IOException e) {
            throw new ConfigurationException("The catalogue file %s cannot be read: %s".formatted(file, e));
        }
    }
}
