package dev.toolbus.tools.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * How Kubernetes mounts a ConfigMap or a Secret. The content is in a folder such as {@code ..2026_01_31_…}, the link
 * {@code ..data} leads there, and each name at the top is a link through {@code ..data}.
 */
final class MountedVolume {
    private static final String DATA = "..data";

    private MountedVolume() {}

    static boolean isInternal(Path entry) {
        return String.valueOf(entry.getFileName()).startsWith("..") && Files.isSymbolicLink(entry.resolveSibling(DATA));
    }

    /** Such a link leads further down, so a search that follows it stays in its root and ends. */
    static boolean isLinkToFolder(Path entry) throws IOException {
        if (!Files.isSymbolicLink(entry)
                || !Files.readSymbolicLink(entry).startsWith(DATA)
                || !Files.isDirectory(entry)) {
            return false;
        }
        Path top = entry.resolveSibling(".").toRealPath();
        Path target = entry.toRealPath();
        return target.startsWith(top) && !target.equals(top);
    }
}
