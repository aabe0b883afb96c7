package dev.toolbus.release;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;

/** A tar.gz with one top folder. The services share most of their jars, so a repeated file is stored as a hard link. */
final class Archive implements Closeable {
    private record Stored(Path source, String name) {}

    private final TarArchiveOutputStream tar;
    private final Path top;
    private final Map<Long, List<Stored>> storedBySize = new HashMap<>();

    Archive(Path file, String top) throws IOException {
        // Nearly every byte is in a jar, and so is compressed already.
        GzipParameters gzip = new GzipParameters();
        gzip.setCompressionLevel(Deflater.NO_COMPRESSION);
        this.top = Path.of(top);
        this.tar = new TarArchiveOutputStream(
                new GzipCompressorOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 20), gzip),
                "UTF-8");
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
    }

    /** Adds a file, or every file of a folder. */
    void add(Path source, String destination) throws IOException {
        try (Stream<Path> paths = Files.walk(source)) {
            for (Path file : paths.filter(Files::isRegularFile).sorted().toList()) {
                addFile(
                        file,
                        top.resolve(destination)
                                .resolve(source.relativize(file))
                                .toString());
            }
        }
    }

    @Override
    public void close() throws IOException {
        tar.close();
    }

    private void addFile(Path file, String name) throws IOException {
        List<Stored> sameSize = storedBySize.computeIfAbsent(Files.size(file), size -> new ArrayList<>());
        for (Stored earlier : sameSize) {
            if (Files.mismatch(earlier.source(), file) < 0) {
                TarArchiveEntry link = entry(file, name, TarConstants.LF_LINK);
                link.setLinkName(earlier.name());
                tar.putArchiveEntry(link);
                tar.closeArchiveEntry();
                return;
            }
        }
        sameSize.add(new Stored(file, name));
        TarArchiveEntry content = entry(file, name, TarConstants.LF_NORMAL);
        content.setSize(Files.size(file));
        tar.putArchiveEntry(content);
        Files.copy(file, tar);
        tar.closeArchiveEntry();
    }

    private static TarArchiveEntry entry(Path file, String name, byte type) throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(name, type);
        entry.setMode(Files.isExecutable(file) ? 0755 : 0644);
        entry.setModTime(Files.getLastModifiedTime(file));
        return entry;
    }
}
