package dev.toolbus.protocol.build;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.JarURLConnection;
import java.util.List;
import java.util.jar.JarEntry;
import org.apache.kafka.common.record.CompressionType;
import org.junit.jupiter.api.Test;

/** A native build accepts names that match nothing, so an upgrade of Kafka's client could outdate them in silence. */
class CompressionStepsTest {
    private final CompressionSteps steps = new CompressionSteps();

    @Test
    void kafkaHasNoCodecThatTheStepsDoNotKnow() {
        assertThat(CompressionType.values())
                .extracting(codec -> codec.name)
                .containsExactlyInAnyOrder("none", "gzip", "lz4", "snappy", "zstd");
    }

    @Test
    void eachPatternFindsALibrary() throws IOException {
        var zstd = (JarURLConnection)
                getClass().getResource("/com/github/luben/zstd/Zstd.class").openConnection();
        List<String> files = zstd.getJarFile().stream().map(JarEntry::getName).toList();

        assertThat(steps.libraries().getIncludePatterns())
                .isNotEmpty()
                .allMatch(pattern -> files.stream().anyMatch(file -> file.matches(pattern)));
    }

    @Test
    void theClassesThatCReachesExistAndAreInitialisedAtRunTime() {
        assertThat(steps.reachedFromC().stream().flatMap(access -> access.getClassNames().stream()))
                .isNotEmpty()
                .allSatisfy(name -> assertThat(steps.loadedAtRunTime())
                        .extracting(late -> late.getPackageName())
                        .contains(Class.forName(name, false, getClass().getClassLoader())
                                .getPackageName()));
    }
}
