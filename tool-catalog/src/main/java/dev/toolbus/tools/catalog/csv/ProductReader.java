package dev.toolbus.tools.catalog.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolbus.text.Words;
import dev.toolbus.tools.catalog.csv.Header.Field;
import dev.toolbus.tools.catalog.product.Product;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** Turns a table's rows into products. It skips what is plainly no product, and stops at what it would misread. */
final class ProductReader {
    private static final int MAX_PRODUCTS = 500_000;
    private static final int MAX_ID = 200;
    /** A name is a key in PostgreSQL, whose indexes take about 2,700 bytes. */
    private static final int MAX_NAME = 800;

    private static final int MAX_URL = 4096;

    private final Table table;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final List<Long> skipped = new ArrayList<>();

    private record Entry(long line, String name, String price, String url) {}

    ProductReader(Table table) {
        this.table = table;
    }

    ProductFile read(Optional<DecimalMark> given) throws IOException {
        table.forEach(this::add);
        if (entries.isEmpty()) {
            throw new BadFile("The file has a header but no products. Give a file with at least one.");
        }
        Optional<DecimalMark> mark = given.or(() ->
                DecimalMark.usedIn(entries.values().stream().map(Entry::price).toList()));
        Map<String, Integer> forms = new LinkedHashMap<>();
        for (Price.Form form : Price.Form.values()) {
            forms.put(label(form), 0);
        }
        List<Product> products = new ArrayList<>();
        entries.forEach((id, entry) -> {
            Price price = price(entry, mark);
            forms.merge(label(price.form()), 1, Integer::sum);
            String url = entry.url().isEmpty() ? null : entry.url();
            products.add(new Product(id, entry.name(), price.amount(), price.upTo(), url));
        });
        String encoding = table.encoding().charset().name();
        return new ProductFile(
                products,
                new ProductFile.Summary(
                        products.size(), encoding, table.header().describe(), forms, warnings()));
    }

    private void add(Table.Row row) {
        Header header = table.header();
        if (row.cells().size() > header.cells().size()) {
            throw new BadFile(
                    "Line %d has %d cells but the header has %d. Put quotes around a cell that holds the delimiter.",
                    row.line(), row.cells().size(), header.cells().size());
        }
        String name = Normalizer.normalize(cell(row, Field.NAME, MAX_NAME), Normalizer.Form.NFC);
        String url = cell(row, Field.URL, MAX_URL);
        String id = header.columns().containsKey(Field.ID)
                ? cell(row, Field.ID, MAX_ID)
                : UUID.nameUUIDFromBytes((name + "\n" + url).getBytes(UTF_8)).toString();
        if (name.isEmpty() || id.isEmpty()) {
            skipped.add(row.line());
            return;
        }
        Entry entry = new Entry(row.line(), name, header.cell(row.cells(), Field.PRICE), url);
        Entry earlier = entries.putIfAbsent(id, entry);
        if (earlier != null && !earlier.equals(new Entry(earlier.line(), name, entry.price(), url))) {
            throw new BadFile(
                    "Lines %d and %d differ but are the same product, %s. Remove one, or give each an id of its own.",
                    earlier.line(), row.line(), Words.quote(header.columns().containsKey(Field.ID) ? id : name));
        }
        if (entries.size() > MAX_PRODUCTS) {
            throw new BadFile("The file has more than %d products, which is the limit.", MAX_PRODUCTS);
        }
    }

    private String cell(Table.Row row, Field field, int maxLength) {
        String cell = table.header().cell(row.cells(), field);
        if (cell.length() > maxLength) {
            throw new BadFile(
                    "Line %d: the %s %s is longer than %d characters. Shorten it, or look for a stray quote.",
                    row.line(), field.label(), Words.quote(cell), maxLength);
        }
        return cell;
    }

    private List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (!skipped.isEmpty()) {
            warnings.add("Rows skipped for lack of an id or a name: %d, the first on line %d."
                    .formatted(skipped.size(), skipped.get(0)));
        }
        if (!table.header().columns().containsKey(Field.ID)) {
            warnings.add("There is no id column, so ids are made from name and URL. --id-column names one.");
        }
        entries.values().stream()
                .filter(entry -> table.encoding().guessed()
                        ? entry.name().chars().anyMatch(c -> c > 127)
                        : entry.name().contains("\uFFFD"))
                .findFirst()
                .ifPresent(entry -> warnings.add("Line %d was read as %s. If that is wrong, give --encoding."
                        .formatted(entry.line(), Words.quote(entry.name()))));
        return warnings;
    }

    private static Price price(Entry entry, Optional<DecimalMark> mark) {
        try {
            return Price.parse(entry.price(), mark);
        } catch (BadFile e) {
            throw new BadFile("Line %d: %s", entry.line(), String.valueOf(e.getMessage()));
        }
    }

    private static String label(Price.Form form) {
        return form.name().toLowerCase(Locale.ROOT);
    }
}
