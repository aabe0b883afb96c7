package dev.toolbus.tools.files;

import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Words;
import dev.toolbus.tools.files.Listing.Entry;
import dev.toolbus.tools.files.Listing.Kind;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;

/**
 * Makes one page of a listing. It reads every name but keeps only a page of them, and its cursor is the last name
 * given, so files that come or go between pages shift nothing.
 */
final class Lister {
    static final int PAGE = 100;
    private static final int MAX_SCANNED = 1_000_000;
    private static final Comparator<String> BY_NAME =
            String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder());

    private final Roots roots;
    private final Glob glob;
    private final String cursor;
    private final Instant deadline;
    private final TreeMap<String, Path> page = new TreeMap<>(BY_NAME);
    private int scanned;
    private long total;
    private boolean more;

    Lister(Roots roots, Glob glob, String cursor, Instant deadline) {
        this.roots = roots;
        this.glob = glob;
        this.cursor = cursor;
        this.deadline = deadline;
    }

    Listing list(String directory) throws IOException {
        List<Roots.Root> top = roots.listedAt(directory);
        if (top.isEmpty()) {
            Path folder = roots.resolve(directory);
            if (!Files.isDirectory(folder)) {
                throw new ToolException(Words.quote(directory) + " is not a folder. Use read_file to read a file.");
            }
            scan(folder, "", glob.depth());
        }
        for (Roots.Root root : top) {
            visit(root.real(), root.name(), glob.depth());
        }
        List<Entry> entries = page.entrySet().stream()
                .map(found -> describe(found.getKey(), found.getValue()))
                .toList();
        return new Listing(directory, entries, total, more ? page.lastKey() : null);
    }

    private void scan(Path folder, String prefix, int depth) throws IOException {
        try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
            for (Path child : children) {
                if (!MountedVolume.isInternal(child)) {
                    visit(child, prefix + child.getFileName(), depth);
                }
            }
        }
    }

    private void visit(Path path, String name, int depth) throws IOException {
        if (++scanned > MAX_SCANNED || Instant.now().isAfter(deadline)) {
            throw new ToolException("There are too many files to search at once. List a folder further down.");
        }
        if (glob.matches(name)) {
            total++;
            offer(name, path);
        }
        try {
            if (depth > 1
                    && (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS) || MountedVolume.isLinkToFolder(path))) {
                scan(path, name + "/", depth - 1);
            }
        } catch (AccessDeniedException | NoSuchFileException ignored) {
            // One closed or vanished subfolder should not fail the search of the rest.
        }
    }

    private void offer(String name, Path path) {
        if (BY_NAME.compare(name, cursor) > 0) {
            page.put(name, path);
            if (page.size() > PAGE) {
                page.pollLastEntry();
                more = true;
            }
        }
    }

    private Entry describe(String name, Path path) {
        Entry other = new Entry(name, Kind.OTHER, null, null);
        try {
            Path real = path.toRealPath();
            if (!roots.contains(real)) {
                return other;
            }
            BasicFileAttributes file = Files.readAttributes(real, BasicFileAttributes.class);
            Instant modified = file.lastModifiedTime().toInstant().truncatedTo(ChronoUnit.SECONDS);
            if (file.isDirectory()) {
                return new Entry(name, Kind.DIRECTORY, null, modified);
            }
            return file.isRegularFile() ? new Entry(name, Kind.FILE, file.size(), modified) : other;
        } catch (IOException brokenLinkOrGone) {
            return other;
        }
    }
}
