package dev.toolbus.tools.catalog.csv;

import dev.toolbus.text.Words;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A row of cells read as a header: which column holds what. */
record Header(List<String> cells, Map<Field, Integer> columns) {
    enum Field {
        ID("uniqid uniqueid productid id sku productsku itemid asin productcode code itemnumber"),
        NAME("productname name producttitle title itemname product item"),
        PRICE("sellingprice price productprice unitprice saleprice retailprice listprice cost"),
        URL("producturl url productlink link permalink href");

        /** Most telling first. */
        private final String usualNames;

        Field(String usualNames) {
            this.usualNames = usualNames;
        }

        Optional<String> namedBy(CsvOptions options) {
            return switch (this) {
                case ID -> options.idColumn();
                case NAME -> options.nameColumn();
                case PRICE -> options.priceColumn();
                case URL -> options.urlColumn();
            };
        }

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Header of(List<String> cells, CsvOptions options) {
        List<String> exact = cells.stream().map(Header::key).toList();
        List<String> withoutUnit = cells.stream()
                .map(cell -> key(cell.replaceFirst("(?i)[(\\[].*|[ _](?:in )?(?:usd|eur|gbp|pln)$", "")))
                .toList();
        Map<Field, Integer> columns = new EnumMap<>(Field.class);
        for (Field field : Field.values()) {
            field.namedBy(options)
                    .map(name -> Stream.of(key(name)))
                    .orElseGet(() -> Stream.of(field.usualNames.split(" ", -1)))
                    .flatMap(name -> Stream.of(exact.indexOf(name), withoutUnit.indexOf(name)))
                    .filter(column -> column >= 0)
                    .findFirst()
                    .ifPresent(column -> columns.put(field, column));
        }
        return new Header(cells, columns);
    }

    /** A name and a price are needed, and so is every column that an option names. */
    void check(CsvOptions options) {
        for (Field field : Field.values()) {
            Optional<String> named = field.namedBy(options);
            if (!columns.containsKey(field) && (named.isPresent() || field == Field.NAME || field == Field.PRICE)) {
                throw new BadFile(
                        "The file has no %s column%s. Its header seems to be %s. Name the column with --%s-column.",
                        field.label(),
                        named.map(name -> " called " + Words.quote(name)).orElse(""),
                        cells.stream().limit(40).map(Words::quote).toList(),
                        field.label());
            }
        }
    }

    /** Empty where the file has no such column, or the row ends before it. */
    String cell(List<String> row, Field field) {
        int column = columns.getOrDefault(field, Integer.MAX_VALUE);
        return column < row.size() ? row.get(column) : "";
    }

    Map<String, String> describe() {
        Map<String, String> used = new LinkedHashMap<>();
        columns.forEach((field, column) -> used.put(field.label(), cells.get(column)));
        return used;
    }

    private static String key(String name) {
        return String.join("", Words.of(name));
    }
}
