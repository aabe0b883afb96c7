package dev.toolbus.cli.stack;

import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.support.Waiting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Optional;

/** The folder that holds a stack's data, logs and secrets. One stack at a time holds its lock. */
public record DataDir(Path path) {
    private static final String LOCK = "up.lock";

    public DataDir {
        path = path.toAbsolutePath().normalize();
    }

    public Path logs() {
        return path.resolve("logs");
    }

    public Path log(String process) {
        return logs().resolve(process + ".log");
    }

    /** The flag that names this folder, as a shell takes it. */
    public String flag() {
        String folder = path.toString();
        return "--data " + (folder.matches("[\\w./-]+") ? folder : "'" + folder.replace("'", "'\\''") + "'");
    }

    /** The system drops the lock with its holder, so unlike a file's presence this is right after a kill -9. */
    public boolean isInUse() {
        try (FileChannel file = FileChannel.open(path.resolve(LOCK))) {
            return !tryLock(file, true);
        } catch (NoSuchFileException neverUsed) {
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Creates the folder if need be, and holds it until the channel is closed. */
    FileChannel lock() throws IOException {
        if (Files.isRegularFile(path)) {
            throw new Failure("--data %s is a file. Name a folder.", path);
        }
        Files.createDirectories(
                logs(), PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        FileChannel file = FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        // Another command that is only looking holds the lock for an instant.
        if (!Waiting.until(Duration.ofSeconds(1), () -> tryLock(file, false))) {
            file.close();
            throw new Failure(
                    "a stack is already running on %s. Stop it with `toolbus down %s`, or choose another --data.",
                    path, flag());
        }
        return file;
    }

    <T> Optional<T> read(String name, Class<T> type) {
        try {
            return Optional.of(Json.MAPPER.readValue(Files.readAllBytes(path.resolve(name)), type));
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        } catch (IOException e) {
            throw new Failure("cannot read %s: %s", path.resolve(name), Failure.describe(e));
        }
    }

    /** Replaces the file in one step. Like every temporary file, it is readable by its owner alone. */
    void write(String name, Object value) {
        try {
            Path draft = Files.createTempFile(path, name, ".new");
            Files.write(
                    draft,
                    Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(value),
                    StandardOpenOption.WRITE,
                    StandardOpenOption.SYNC);
            Files.move(draft, path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void delete(String name) {
        try {
            Files.deleteIfExists(path.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean tryLock(FileChannel file, boolean shared) {
        try {
            return file.tryLock(0, Long.MAX_VALUE, shared) != null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
