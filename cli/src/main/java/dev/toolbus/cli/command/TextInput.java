package dev.toolbus.cli.command;

import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.terminal.Screen;
import dev.toolbus.cli.terminal.Screen.Style;
import dev.toolbus.text.Encoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a small file, or standard input, in whichever encoding it was saved. */
final class TextInput {
    private static final int MAX_MEBIBYTES = 4;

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
        if (encoding.guessed()) {
            Screen.ERR.line(
                    Style.YELLOW,
                    "%s is not Unicode and was read as %s. If that is wrong, save it as UTF-8 and try again."
                            .formatted(source, encoding.charset()));
        }
        StringWriter text = new StringWriter();
        encoding.open(new ByteArrayInputStream(bytes)).transferTo(text);
        return text.toString();
    }
}
