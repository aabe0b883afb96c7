package dev.toolbus.agent.engine;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;

@ConfigMapping(prefix = "toolbus.runs")
public interface RunConfig {
    /** Runs that have not ended, on all replicas together. */
    @WithDefault("250000")
    int maxActive();

    /** Runs that one replica has in memory: those with work in hand or a client attached. Past it, none starts. */
    @WithDefault("20000")
    int maxInMemory();

    /** How much of one tool result the model is shown. */
    @WithDefault("32000")
    int maxResultChars();

    /** How long a silent replica keeps its runs. */
    @WithDefault("5s")
    Duration lease();

    /** How long a stopping replica waits for its model requests and clients. */
    @WithDefault("20s")
    Duration drain();

    /** How long a conversation is kept after its last run ended. For ever, if empty. */
    Optional<Duration> retention();
}
