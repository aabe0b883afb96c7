package dev.toolbus.tools.web;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

@ConfigMapping(prefix = "web")
public interface WebConfig {
    /** Lets whoever can call the tool, or steer a model that can, read what this process can reach. */
    @WithDefault("false")
    boolean allowPrivate();

    /** For a whole page, with its redirects. */
    @WithDefault("15s")
    Duration timeout();
}
