package dev.toolbus.tools.catalog.csv;

import dev.toolbus.tools.catalog.product.Product;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A product file that has been read whole and found sound. */
public record ProductFile(List<Product> products, Summary summary) {
    public static final int MAX_BYTES = 128 << 20;

    /**
     * How the file was understood, for a person to check.
     *
     * @param columns the header of each column that was used
     * @param prices how many prices were written in each form
     */
    public record Summary(
            int products,
            String encoding,
            Map<String, String> columns,
            Map<String, Integer> prices,
            List<String> warnings) {}

    public static ProductFile read(byte[] bytes, CsvOptions options) throws IOException {
        if (bytes.length > MAX_BYTES) {
            throw new BadFile(
                    "The file is larger than %d MiB. Leave out the columns that are not used.", MAX_BYTES >> 20);
        }
        return new ProductReader(new Table(bytes, options)).read(options.decimalMark());
    }
}
