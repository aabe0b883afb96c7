package dev.toolbus.cli.command;

import dev.toolbus.cli.client.Api;
import dev.toolbus.cli.stack.DataDir;
import dev.toolbus.cli.stack.LocalJson;
import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Waiting;
import dev.toolbus.cli.terminal.Screen;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** Which stack a command means: that of {@code --data}, else that of TOOLBUS_URL, else the nearest local one. */
final class DataOption {
    private static final String DEFAULT = ".toolbus";

    @Option(
            names = "--data",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            description = "The local stack's folder (default: .toolbus).")
    private @Nullable Path given;

    DataDir dir() {
        if (given != null) {
            return new DataDir(given);
        }
        return new DataDir(variable("TOOLBUS_DATA")
                .map(Path::of)
                .or(() -> Stream.iterate(Path.of("").toAbsolutePath(), Objects::nonNull, Path::getParent)
                        .map(folder -> folder.resolve(DEFAULT))
                        .filter(folder -> Files.exists(folder.resolve(LocalJson.FILE)))
                        .findFirst())
                .orElse(Path.of(DEFAULT)));
    }

    /** A command line to suggest to the user, which reaches the same stack as this one. */
    String suggest(String command) {
        return "toolbus " + command + (given == null ? "" : " " + dir().flag());
    }

    /** The replicas that TOOLBUS_URL names; none if the command means a local stack. */
    List<String> remoteUrls() {
        return variable("TOOLBUS_URL").filter(urls -> given == null).stream()
                .flatMap(urls -> Arrays.stream(urls.split(",")))
                .map(url -> Urls.http("TOOLBUS_URL", url.strip()))
                .toList();
    }

    Api api() {
        return findApi()
                .orElseThrow(() -> new Failure(
                        "no stack is running on %s. Start one with `%s`, or set TOOLBUS_URL and TOOLBUS_TOKEN.",
                        dir().path(), suggest("up")));
    }

    /** Waits for a local stack that is still starting. TOOLBUS_TOKEN, if set, takes the admin token's place. */
    Optional<Api> findApi() {
        Optional<String> token = variable("TOOLBUS_TOKEN");
        if (token.filter(text -> !text.matches("\\p{Graph}+")).isPresent()) {
            throw new Failure("TOOLBUS_TOKEN holds a space or a character that no token has. Set it again.");
        }
        if (!remoteUrls().isEmpty()) {
            return Optional.of(new Api(
                    remoteUrls(),
                    token.orElseThrow(() -> new Failure("TOOLBUS_URL is set, so TOOLBUS_TOKEN must be set too."))));
        }
        DataDir data = dir();
        if (isStarting(data)) {
            Screen.ERR.line(Screen.Style.DIM, "Waiting for the stack on " + data.path() + " to be ready");
            Waiting.until(Duration.ofHours(1), () -> !isStarting(data));
        }
        return LocalJson.of(data).map(local -> new Api(local.replicas(), token.orElse(local.token())));
    }

    private static boolean isStarting(DataDir data) {
        return data.isInUse() && LocalJson.of(data).isEmpty();
    }

    private static Optional<String> variable(String name) {
        return Optional.ofNullable(System.getenv(name)).map(String::strip).filter(value -> !value.isEmpty());
    }
}
