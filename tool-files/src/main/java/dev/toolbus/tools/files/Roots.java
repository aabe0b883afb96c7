package dev.toolbus.tools.files;

import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The one way from a caller's path to the disk. One root is the top folder; several are the folders in it. */
final class Roots {
    private final List<Root> roots;

    /** The path as given may lead through symbolic links to the real one. */
    record Root(String name, Path given, Path real) {}

    Roots(List<Path> folders) {
        roots = folders.stream().map(Roots::open).toList();
        if (roots.stream().map(Root::name).distinct().count() < roots.size()) {
            throw new IllegalArgumentException(
                    "Two folders of FILES_ROOTS %s have the same name. Rename one, or link to it.".formatted(folders));
        }
    }

    /** The roots, if the path is the top folder of several, which exists on no disk. */
    List<Root> listedAt(String path) {
        return roots.size() > 1 && parse(path).toString().isEmpty() ? roots : List.of();
    }

    /** The real path, with no link left in it. Whether something exists outside the roots is never revealed. */
    Path resolve(String path) throws IOException {
        Path wanted = absolute(parse(path))
                .filter(absolute -> roots.stream()
                        .anyMatch(root -> absolute.startsWith(root.given()) || absolute.startsWith(root.real())))
                .orElseThrow(() -> outside(path));
        Path existing = wanted;
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        Path real = existing.toRealPath();
        if (!contains(real)) {
            throw outside(path);
        }
        if (!existing.equals(wanted)) {
            throw new NoSuchFileException(path);
        }
        return real;
    }

    boolean contains(Path real) {
        return roots.stream().anyMatch(root -> real.startsWith(root.real()));
    }

    private Optional<Path> absolute(Path path) {
        if (path.isAbsolute()) {
            return Optional.of(path);
        }
        if (roots.size() == 1) {
            return Optional.of(roots.get(0).real().resolve(path).normalize());
        }
        return roots.stream()
                .filter(root -> path.startsWith(root.name()))
                .map(root -> root.real().resolve(path.getName(0).relativize(path)))
                .findFirst();
    }

    private ToolException outside(String path) {
        String start = roots.size() == 1
                ? "Give a path relative to the top folder"
                : "Begin the path with one of " + roots.stream().map(Root::name).toList();
        return new ToolException("%s is outside the folders that this tool may read. %s; list_files with no arguments"
                        .formatted(Words.quote(path), start)
                + " shows what is there.");
    }

    private static Path parse(String path) {
        try {
            return Path.of(path).normalize();
        } catch (InvalidPathException e) {
            throw new ToolException(Words.quote(path) + " is not a valid path. Use a name from list_files.", e);
        }
    }

    private static Root open(Path folder) {
        Path given = folder.toAbsolutePath().normalize();
        try {
            Path name = given.getFileName();
            if (Files.isDirectory(given)) {
                return new Root(name == null ? "root" : name.toString(), given, given.toRealPath());
            }
        } catch (IOException e) {
            throw new IllegalArgumentException("The folder %s of FILES_ROOTS cannot be opened.".formatted(given), e);
        }
        throw new IllegalArgumentException("%s is not a folder. Set FILES_ROOTS to one that exists.".formatted(given));
    }
}
