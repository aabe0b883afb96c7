package dev.toolbus.tools.weather;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;

@ConfigMapping(prefix = "weather")
public interface WeatherConfig {
    /** Without {@code /v1}. The default is Open-Meteo's free host, or its customers' host when a key is set. */
    Optional<URI> geocodingUrl();

    /** As {@link #geocodingUrl}. */
    Optional<URI> forecastUrl();

    Optional<String> apiKey();

    @WithDefault("5m")
    Duration cacheTime();

    /** For each request; a tool call makes two or more. */
    @WithDefault("8s")
    Duration timeout();
}
