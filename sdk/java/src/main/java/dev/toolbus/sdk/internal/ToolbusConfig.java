package dev.toolbus.sdk.internal;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Documented in docs/configuration.md. */
@ConfigMapping(prefix = "toolbus")
public interface ToolbusConfig {
    String service();

    Optional<List<URI>> url();

    Optional<String> token();

    Optional<String> data();

    Optional<List<String>> sharedWith();

    @WithDefault("false")
    boolean force();

    @WithDefault("64")
    int concurrency();

    @WithDefault("25s")
    Duration drainTimeout();
}
