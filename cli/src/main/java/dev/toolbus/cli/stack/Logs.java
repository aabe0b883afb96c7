package dev.toolbus.cli.stack;

import dev.toolbus.cli.terminal.SafeText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The log files of child processes. */
final class Logs {
    private static final long ROTATE_BYTES = 20L << 20;
    private static final int EXCERPT_BYTES = 256 << 10;
    private static final int EXCERPT_LINES = 12;
    private static final Pattern NOISE = Pattern.compile("\\s+(at |\\.\\.\\. \\d+ more).*|.* VM warning: .*");
    private static final Pattern ERROR = Pattern.compile("\\b(ERROR|FATAL)\\b");

    private Logs() {}

    /** Sets a long log aside, and gives the position at which the next process will write. */
    static long prepare(Path log) throws IOException {
        if (log.toFile().length() > ROTATE_BYTES) {
            Files.move(log, log.resolveSibling(log.getFileName() + ".1"), StandardCopyOption.REPLACE_EXISTING);
        }
        return log.toFile().length();
    }

    /** What most likely says why a process failed: the lines from its first error on, or else its last ones. */
    static String excerpt(Path log, long from) {
        try (InputStream in = Files.newInputStream(log)) {
            in.skipNBytes(Math.max(from, Files.size(log) - EXCERPT_BYTES));
            List<String> lines = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !NOISE.matcher(line).matches())
                    .toList();
            List<String> fromError =
                    lines.stream().dropWhile(ERROR.asPredicate().negate()).toList();
            return (fromError.isEmpty()
                            ? lines.stream().skip(Math.max(0, lines.size() - EXCERPT_LINES))
                            : fromError.stream().limit(EXCERPT_LINES))
                    .map(line -> "  " + SafeText.brief(line, 500))
                    .collect(Collectors.joining("\n", "From " + log + ":\n", ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
