package dev.toolbus.tools.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Encoding;
import dev.toolbus.text.Excerpt;
import dev.toolbus.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A part of a text file.
 *
 * @param size of the whole file, in bytes
 */
public record FileText(
        String path,
        long size,
        String encoding,
        @Nullable String note,
        @Nullable Long nextOffset,
        String text) {

    private static final String GUESSED = "The encoding is a guess. If letters look wrong, pass another as encoding.";

    static FileText read(String path, Path file, long offset, Optional<String> charset) throws IOException {
        if (Files.isDirectory(file)) {
            throw new ToolException(Words.quote(path) + " is a folder. Use list_files to see what is in it.");
        }
        if (!Files.isRegularFile(file)) {
            throw new ToolException(Words.quote(path) + " is a pipe or a device. Only ordinary files can be read.");
        }
        Encoding detected = detect(path, file);
        Encoding encoding = charset.map(FileText::named).orElse(detected);
        try (InputStream in = Files.newInputStream(file, NOFOLLOW_LINKS)) {
            Excerpt part = Excerpt.read(encoding.open(in), offset);
            if (offset > 0 && part.text().isEmpty()) {
                throw new ToolException("offset %d is past the end of the file. Start again at 0.".formatted(offset));
            }
            String note = encoding.guessed() ? GUESSED : null;
            return new FileText(
                    path, Files.size(file), encoding.charset().name(), note, part.nextOffset(), part.text());
        }
    }

    private static Encoding detect(String path, Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file, NOFOLLOW_LINKS)) {
            return Encoding.detect(in)
                    .orElseThrow(() -> new ToolException(
                            Words.quote(path) + " is a binary file. Only text can be read; tell the user so."));
        }
    }

    private static Encoding named(String charset) {
        try {
            return new Encoding(Charset.forName(charset), false);
        } catch (IllegalArgumentException e) {
            throw new ToolException(
                    "encoding %s is unknown. Leave it out, or give one such as \"windows-1252\"."
                            .formatted(Words.quote(charset)),
                    e);
        }
    }
}
