package dev.toolbus.e2e.console;

import static org.junit.jupiter.api.Assumptions.abort;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Playwright;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The browser that is installed on this machine. Nothing is downloaded, and it is kept from calling out. */
final class Chromium implements AutoCloseable {
    private static final List<String> FLAGS = List.of(
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");

    private final Playwright playwright;
    private final Browser browser;

    /** Skips the test on a machine that lacks a program, or fails it in CI. */
    Chromium() {
        Path executable = Optional.ofNullable(System.getenv("CHROMIUM"))
                .map(Path::of)
                .orElseGet(() -> onPath("chromium", "chromium-browser", "google-chrome"));
        Map<String, String> driver = Map.of(
                "PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD",
                "1",
                "PLAYWRIGHT_NODEJS_PATH",
                onPath("node").toString());
        playwright = Playwright.create(new Playwright.CreateOptions().setEnv(driver));
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(executable)
                        .setArgs(FLAGS));
    }

    BrowserContext newProfile() {
        return browser.newContext();
    }

    @Override
    public void close() {
        playwright.close();
    }

    private static Path onPath(String... names) {
        return Stream.of(names)
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(directory -> Path.of(directory, name)))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseGet(() -> missing(names[0]));
    }

    private static Path missing(String program) {
        String reason = "%s is not on PATH. The console's tests need Node.js, and Chromium on PATH or in CHROMIUM."
                .formatted(program);
        if ("true".equals(System.getenv("CI"))) {
            throw new AssertionError(reason);
        }
        System.out.println("Skipped a browser test: " + reason);
        return abort(reason);
    }
}
