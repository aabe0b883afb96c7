package dev.toolbus.e2e.sdk;

import dev.toolbus.e2e.harness.Command;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledIf;

@EnabledIf(value = "canRun", disabledReason = "there is no Python environment: sdk/python/check makes it")
class PythonSdkIT extends Conformance {
    private static final Path PYTHON = Command.PROJECT.resolve("sdk/python/.venv/bin/python");

    static boolean canRun() {
        return Files.exists(PYTHON) || "true".equals(System.getenv("CI"));
    }

    @Override
    List<String> command() {
        return List.of(
                PYTHON.toString(),
                Command.PROJECT.resolve("e2e/workers/python/worker.py").toString());
    }
}
