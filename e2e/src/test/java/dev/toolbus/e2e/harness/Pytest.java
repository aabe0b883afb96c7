package dev.toolbus.e2e.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs files of e2e/clients, which use the providers' official Python packages. */
public final class Pytest {
    private Pytest() {}

    /** Fails the test with pytest's output unless all pass. */
    public static void run(Map<String, String> environment, String... files) throws IOException, InterruptedException {
        Path output = Command.scratch("clients").resolve("out");
        ProcessBuilder pytest = new ProcessBuilder(
                        ToolProcess.python(), "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider")
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        List.of(files).forEach(file -> pytest.command().add("clients/" + file));
        pytest.environment().putAll(environment);
        pytest.environment().put("no_proxy", "*");
        Process process = pytest.start();
        if (!process.waitFor(5, TimeUnit.MINUTES)) {
            process.destroyForcibly();
        }
        assertThat(process.waitFor()).as(Files.readString(output)).isZero();
    }
}
