package dev.toolbus.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * How a file's bytes are read as text.
 *
 * @param guessed the file does not mark its encoding and is not Unicode, so the code page may be the wrong one
 */
public record Encoding(Charset charset, boolean guessed) {
    private static final int BLOCK = 64 * 1024;
    private static final int MAX_BLOCKS = 1024;
    private static final char BYTE_ORDER_MARK = '\uFEFF';

    /** UTF-32LE comes before UTF-16LE, whose mark begins its own. */
    private static final List<Charset> UNICODE =
            List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

    /** Empty for binary content. Reads on to the first byte that is not ASCII, at most 64 MiB. */
    public static Optional<Encoding> detect(InputStream in) throws IOException {
        byte[] block = in.readNBytes(BLOCK);
        Optional<Charset> unicode = marked(block);
        if (unicode.isEmpty()) {
            unicode = unmarkedUtf16(block);
        }
        if (unicode.isPresent()) {
            return unicode.map(charset -> new Encoding(charset, false));
        }
        if (isBinary(new String(block, UTF_8))) {
            return Optional.empty();
        }
        for (int blocks = 1; block.length == BLOCK && isAscii(block) && blocks < MAX_BLOCKS; blocks++) {
            block = in.readNBytes(BLOCK);
        }
        ByteArrayOutputStream sample = new ByteArrayOutputStream();
        sample.write(block);
        sample.write(in.readNBytes(BLOCK));
        byte[] bytes = sample.toByteArray();
        return Optional.of(isUtf8(bytes) ? new Encoding(UTF_8, false) : new Encoding(CodePages.guess(bytes), true));
    }

    /** Drops a byte-order mark. Bytes that the charset does not define become U+FFFD. */
    public BufferedReader open(InputStream in) throws IOException {
        BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset));
        reader.mark(1);
        if (reader.read() != BYTE_ORDER_MARK) {
            reader.reset();
        }
        return reader;
    }

    private static Optional<Charset> marked(byte[] bytes) {
        return UNICODE.stream()
                .filter(charset -> {
                    byte[] mark = String.valueOf(BYTE_ORDER_MARK).getBytes(charset);
                    return bytes.length >= mark.length && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length);
                })
                .findFirst();
    }

    /** Spaces, digits and Latin letters leave a zero in every other byte. */
    private static Optional<Charset> unmarkedUtf16(byte[] bytes) {
        int[] zeros = new int[2];
        for (int i = 0; i < bytes.length; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        int more = Math.max(zeros[0], zeros[1]);
        if (bytes.length % 2 != 0 || more * 20 <= bytes.length || Math.min(zeros[0], zeros[1]) * 10 > more) {
            return Optional.empty();
        }
        return Optional.of(zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE)
                .filter(charset -> !isBinary(new String(bytes, charset)));
    }

    private static boolean isBinary(String text) {
        long controls = text.chars()
                .filter(c -> c < ' ' && "\t\n\r\f\b\u001a\u001b".indexOf(c) < 0)
                .count();
        return text.indexOf(0) >= 0 || controls * 20 > text.length() || text.startsWith("%PDF-");
    }

    private static boolean isAscii(byte[] bytes) {
        for (byte b : bytes) {
            if (b < 0) {
                return false;
            }
        }
        return true;
    }

    /** A few damaged characters, or one cut by the sample's end, do not make a UTF-8 file something else. */
    private static boolean isUtf8(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        long damaged = text.chars().filter(c -> c == '\uFFFD').count();
        long sound = text.chars().filter(c -> c > 127).count() - damaged;
        return sound >= 2 * damaged;
    }
}
