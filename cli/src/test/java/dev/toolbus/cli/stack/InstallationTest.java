package dev.toolbus.cli.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstallationTest {
    @Test
    void aNativeServiceIsItsExecutableAndNeverFallsBackToTheJar(@TempDir Path home) throws IOException {
        Installation installation = new Installation(home);
        Path target = Files.createDirectories(home.resolve("tool-weather/target"));
        Files.createFile(target.resolve("tool-weather-0.1.0-runner.jar"));

        assertThatThrownBy(() -> installation.executable(Service.WEATHER))
                .hasMessageContaining("./mvnw -Dnative -pl tool-weather");

        Path executable = Files.createFile(target.resolve("tool-weather-0.1.0-runner"));
        assertThat(installation.executable(Service.WEATHER)).isEqualTo(executable);
    }
}
