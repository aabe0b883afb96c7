package dev.toolbus.bridge;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/** Documented in docs/mcp.md. */
@ConfigMapping(prefix = "mcp")
interface BridgeConfig {
    Optional<String> command();

    Optional<URI> url();

    /** As {@code Name: value}. */
    Optional<String> header();

    Optional<Set<String>> tools();

    Optional<Set<String>> approval();

    @WithDefault("true")
    boolean trustAnnotations();

    @WithDefault("30s")
    Duration timeout();
}
