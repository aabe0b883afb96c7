package dev.toolbus.cli.stack;

import static dev.toolbus.cli.stack.Service.CALCULATOR;
import static dev.toolbus.cli.stack.Service.ORCHESTRATOR;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildTest {
    private static final Instant BUILT = Instant.parse("2100-01-01T00:00:00Z");

    @TempDir
    private Path home;

    @BeforeEach
    void build() throws IOException {
        touch("pom.xml", BUILT.minusSeconds(1));
        touch("agent-service/target/quarkus-app/quarkus-run.jar", BUILT);
        touch("examples/calculator/target/quarkus-app/quarkus-run.jar", BUILT);
    }

    @Test
    void aChangeRebuildsOnlyTheServicesThatUseIt() throws IOException {
        assertThat(staleAfterChanging("agent-service/src/test/ATest.java")).isEmpty();
        assertThat(staleAfterChanging("sdk/java/src/main/A.java")).containsExactly(CALCULATOR);
        assertThat(staleAfterChanging("protocol/pom.xml")).containsExactly(ORCHESTRATOR, CALCULATOR);
    }

    @Test
    void aServiceWithoutAJarIsBuilt() throws IOException {
        Files.delete(home.resolve("agent-service/target/quarkus-app/quarkus-run.jar"));

        assertThat(staleAfterChanging("README.md")).containsExactly(ORCHESTRATOR);
    }

    private List<Service> staleAfterChanging(String file) throws IOException {
        touch(file, BUILT.plusSeconds(1));
        return new Build(new Installation(home), false).stale(List.of(ORCHESTRATOR, CALCULATOR));
    }

    private void touch(String name, Instant time) throws IOException {
        Path file = home.resolve(name);
        Files.createDirectories(file.getParent());
        Files.setLastModifiedTime(Files.createFile(file), FileTime.from(time));
    }
}
