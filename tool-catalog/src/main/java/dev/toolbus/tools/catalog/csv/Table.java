package dev.toolbus.tools.catalog.csv;

import dev.toolbus.text.Encoding;
import dev.toolbus.text.Words;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Finds the table in a file as people save it: its encoding, its delimiter, and its header below any title. */
final class Table {
    private static final String DELIMITERS = ",;\t|";
    private static final int MAX_ROWS_ABOVE_HEADER = 50;
    private static final Pattern BLANKS = Pattern.compile("[\\p{Z}\\p{Cc}\\u200b\\ufeff]+");

    private final byte[] bytes;
    private final Encoding encoding;
    private final Layout layout;

    /** The cells are trimmed, on one line, and free of control characters. */
    record Row(long line, List<String> cells) {}

    private record Layout(char delimiter, long line, Header header) {}

    Table(byte[] bytes, CsvOptions options) throws IOException {
        this.bytes = bytes;
        this.encoding = encoding(bytes, options);
        List<Layout> candidates = new ArrayList<>();
        for (int i = 0; i < DELIMITERS.length(); i++) {
            char delimiter = DELIMITERS.charAt(i);
            try {
                read(
                        delimiter,
                        MAX_ROWS_ABOVE_HEADER,
                        row -> candidates.add(new Layout(delimiter, row.line(), Header.of(row.cells(), options))));
            } catch (BadFile ignored) {
                // Quotes make no sense under a wrong delimiter. Under the right one, forEach reports them.
            }
        }
        this.layout = candidates.stream()
                .max(Comparator.comparingInt(
                                (Layout each) -> each.header().columns().size())
                        .thenComparing(each -> each.header().cells().size() > 1)
                        .thenComparingLong(each -> -each.line()))
                .orElseThrow(() -> new BadFile("The file has no rows. Give a CSV file with a header and products."));
        layout.header().check(options);
    }

    Header header() {
        return layout.header();
    }

    Encoding encoding() {
        return encoding;
    }

    /** The rows below the header, without empty ones and without repeats of the header. */
    void forEach(Consumer<Row> action) throws IOException {
        read(layout.delimiter(), Long.MAX_VALUE, row -> {
            if (row.line() > layout.line() && !row.cells().equals(header().cells())) {
                action.accept(row);
            }
        });
    }

    private void read(char delimiter, long maxRows, Consumer<Row> action) throws IOException {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
        long line = 1;
        long rows = 0;
        try (CSVParser parser = format.parse(encoding.open(new ByteArrayInputStream(bytes)))) {
            for (CSVRecord record : parser) {
                List<String> cells = cells(record);
                if (!cells.isEmpty()) {
                    action.accept(new Row(line, cells));
                    if (++rows == maxRows) {
                        return;
                    }
                }
                line = parser.getCurrentLineNumber() + 1;
            }
        } catch (UncheckedIOException e) {
            throw new BadFile(
                    "Line %d: a quoted cell is not closed where it should be. Inside quotes, write \" as \"\".", line);
        }
    }

    private static List<String> cells(CSVRecord record) {
        List<String> cells = new ArrayList<>(record.size());
        record.forEach(cell -> cells.add(BLANKS.matcher(cell).replaceAll(" ").strip()));
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    private static Encoding encoding(byte[] bytes, CsvOptions options) throws IOException {
        Encoding detected = Encoding.detect(new ByteArrayInputStream(bytes))
                .orElseThrow(
                        () -> new BadFile(
                                "The file is not text: it holds NUL or other binary bytes. Save a workbook as CSV, and unpack an archive."));
        try {
            return options.encoding()
                    .map(name -> new Encoding(Charset.forName(name), false))
                    .orElse(detected);
        } catch (IllegalArgumentException e) {
            throw new BadFile(
                    "The encoding %s is unknown. Give one such as windows-1250.",
                    Words.quote(options.encoding().orElseThrow()));
        }
    }
}
