package dev.toolbus.tools.catalog;

import io.smallrye.config.ConfigMapping;
import java.nio.file.Path;
import java.util.Optional;

@ConfigMapping(prefix = "catalog")
public interface CatalogConfig {
    /** Imported at every start, before the service is ready. */
    Optional<Path> file();
}
