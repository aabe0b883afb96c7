package dev.toolbus.cli.command;

import dev.toolbus.cli.support.Failure;
import dev.toolbus.text.Encoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a small file, or standard input, in any Unicode encoding. */
final class TextInput {
    private static final int MAX_MEBIBYTES = 4;
    private static final Pattern NOT_ASCII = Pattern.compile("\\P{ASCII}");
    private static final Pattern UNDECODED = Pattern.compile("\\x{FFFD}");

    private TextInput() {}

    static String read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new Failure("%s is a folder. Name a file.", file);
        }
        try (InputStream in = Files.newInputStream(file)) {
            return read(file.toString(), in);
        }
    }

    static String read(String source, InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_MEBIBYTES << 20);
        if (in.read() >= 0) {
            throw new Failure("%s is larger than %d MiB. Split it.", source, MAX_MEBIBYTES);
        }
        Encoding encoding = Encoding.detect(new ByteArrayInputStream(bytes))
                .orElseThrow(() -> new Failure("%s is not text. Save it as UTF-8.", source));
        StringWriter text = new StringWriter();
        encoding.open(new ByteArrayInputStream(bytes)).transferTo(text);
        // A guessed code page is refused: short files are often guessed wrong, and a garbled prompt shows no error.
        Matcher unreadable = (encoding.guessed() ? NOT_ASCII : UNDECODED).matcher(text.toString());
        if (unreadable.find()) {
            throw new Failure(
                    "%s, line %d, is not UTF-8. Save the file as UTF-8.",
                    source,
                    text.toString().substring(0, unreadable.end()).lines().count());
        }
        return text.toString();
    }
}
