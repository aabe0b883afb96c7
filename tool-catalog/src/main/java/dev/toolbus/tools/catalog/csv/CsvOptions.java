package dev.toolbus.tools.catalog.csv;

import java.util.Optional;

/** What a file does not say about itself. Whatever is left out is detected. */
public record CsvOptions(
        Optional<String> idColumn,
        Optional<String> nameColumn,
        Optional<String> priceColumn,
        Optional<String> urlColumn,
        Optional<String> encoding,
        Optional<DecimalMark> decimalMark) {

    public static final CsvOptions DETECT = new CsvOptions(
            Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
}
