package dev.toolbus.e2e.harness;

import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** An earlier release's orchestrator, built from git history into a folder that later test runs use again. */
public final class EarlierRelease {
    private static final String FIND = "git -C \"$1\" cat-file -e \"$2\"";
    private static final String BUILD = """
            set -e
            rm -rf "$3"
            mkdir -p "$3"
            git -C "$1" archive --output "$3/sources.tar" "$2"
            cd "$3"
            tar -xf sources.tar
            JAVA_HOME=$4 ./mvnw -B -Dquick -Dmaven.test.skip -pl agent-service -am package
            touch built""";

    private EarlierRelease() {}

    /** The module's folder. Without the commit the test is skipped, except in CI. */
    public static Path agentService(String commit) {
        Path home = Command.PROJECT.resolve("e2e/target/releases").resolve(commit);
        if (!Files.exists(home.resolve("built"))) {
            Path log = Command.scratch("release").resolve("log");
            if (sh(FIND, commit, home, log).onExit().join().exitValue() != 0) {
                missing(commit);
            }
            Processes.await(sh(BUILD, commit, home, log), log);
        }
        return home.resolve("agent-service");
    }

    private static Process sh(String script, String commit, Path home, Path log) {
        String jdk = System.getProperty("java.home");
        return Processes.serve(
                List.of("sh", "-c", script, "sh", Command.PROJECT.toString(), commit, home.toString(), jdk), log);
    }

    private static void missing(String commit) {
        String reason = "git does not find commit %s, from which an earlier release is built. Use a full clone."
                .formatted(commit);
        if ("true".equals(System.getenv("CI"))) {
            throw new AssertionError(reason);
        }
        System.out.println("Skipped a test: " + reason);
        abort(reason);
    }
}
