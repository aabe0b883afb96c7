package dev.toolbus.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.client.CatalogUpload;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.terminal.Screen;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description = "Make a CSV file of id, name, price and URL the catalogue. Only the service's owner may.")
final class CatalogImport extends ClientCommand implements Callable<Integer> {
    enum DecimalMark {
        POINT,
        COMMA
    }

    @Parameters(paramLabel = "FILE.csv", description = "Products that it lacks are removed from the catalogue.")
    private Path file = Path.of("");

    @Option(names = "--id-column", paramLabel = "HEADER", description = "The column of product ids.")
    private @Nullable String idColumn;

    @Option(names = "--name-column", paramLabel = "HEADER", description = "The column of names.")
    private @Nullable String nameColumn;

    @Option(names = "--price-column", paramLabel = "HEADER", description = "The column of prices.")
    private @Nullable String priceColumn;

    @Option(names = "--url-column", paramLabel = "HEADER", description = "The column of links.")
    private @Nullable String urlColumn;

    @Option(names = "--encoding", paramLabel = "NAME", description = "Such as windows-1250 (default: detected).")
    private @Nullable String encoding;

    @Option(names = "--decimal-mark", paramLabel = "point|comma", description = "Decides what 1,250 means.")
    private @Nullable DecimalMark decimalMark;

    @Override
    public Integer call() throws IOException {
        CatalogUpload upload = new CatalogUpload(data.api(), line -> Screen.ERR.line(Screen.Style.DIM, line));
        JsonNode report = upload.importFile(file, options());
        if (json.wanted) {
            Screen.OUT.json(report);
            return ExitCode.OK;
        }
        JsonNode read = report.path("file");
        Screen.OUT.line("Imported %s products: %s; %s embedded."
                .formatted(read.path("products"), counts(report.path("changes")), report.path("embedded")));
        Screen.OUT.line("Prices: " + counts(read.path("prices")) + ".");
        Screen.OUT.line(read.path("columns")
                .propertyStream()
                .map(column -> column.getKey() + " from " + column.getValue())
                .collect(Collectors.joining(
                        ", ", "Read as " + read.path("encoding").asText() + ": ", ".")));
        read.path("warnings").forEach(warning -> Screen.ERR.line(Screen.Style.YELLOW, warning.asText()));
        return ExitCode.OK;
    }

    private ObjectNode options() {
        return Json.object()
                .put("id_column", idColumn)
                .put("name_column", nameColumn)
                .put("price_column", priceColumn)
                .put("url_column", urlColumn)
                .put("encoding", encoding)
                .put(
                        "decimal_mark",
                        decimalMark == null ? null : decimalMark.name().toLowerCase(Locale.ROOT))
                .removeNulls();
    }

    private static String counts(JsonNode counts) {
        return counts.propertyStream()
                .map(count -> count.getValue() + " " + count.getKey().replace('_', ' '))
                .collect(Collectors.joining(", "));
    }
}
