package dev.toolbus.cli.support;

import java.io.UncheckedIOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** A problem that the user can mend. Its message is shown without a stack trace. */
public class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    @SuppressWarnings("AnnotateFormatMethod")
    public Failure(String format, @Nullable Object... values) {
        super(String.format(format, values));
    }

    /** Words an I/O problem, some of whose messages are only a path or a host. */
    public static String describe(Throwable problem) {
        if (problem instanceof UncheckedIOException && problem.getCause() != null) {
            return describe(problem.getCause());
        } else if (problem instanceof NoSuchFileException) {
            return problem.getMessage() + " does not exist";
        } else if (problem instanceof AccessDeniedException) {
            return "no permission to use " + problem.getMessage();
        } else if (problem instanceof UnknownHostException) {
            return "unknown host " + problem.getMessage();
        }
        return problem.getMessage() == null ? problem.toString() : problem.getMessage();
    }
}
