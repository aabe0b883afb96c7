package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.RunLimits;
import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

@ConfigMapping(prefix = "toolbus.runs")
public interface RunConfig {
    /** Runs that have not ended, on all replicas together. */
    @WithDefault("250000")
    int maxActive();

    /** Runs that one replica has in memory: those with work in hand or a client attached. Past it, none starts. */
    @WithDefault("20000")
    int maxInMemory();

    /** What one run may take in memory. Past it, the run fails. */
    @WithDefault("64M")
    MemorySize maxBytes();

    /** The large results that one run may store. Past it, the run fails. */
    @WithDefault("1G")
    MemorySize maxStoredBytes();

    /** The child runs that one request may have open at once, at any depth. Further ones wait. */
    @WithDefault("256")
    int maxOpenChildren();

    /** How often a run may lose its replica with no progress in between. Past it, the run fails. */
    @WithDefault("10")
    int maxRecoveries();

    /** The latest version of the journal's format to write, to keep a rollback possible. */
    OptionalInt journalFormat();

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

    default RunLimits limits() {
        return new RunLimits(maxBytes().asLongValue(), maxStoredBytes().asLongValue(), maxRecoveries());
    }
}
