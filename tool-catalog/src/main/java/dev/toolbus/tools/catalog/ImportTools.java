package dev.toolbus.tools.catalog;

import static dev.toolbus.sdk.Effect.IDEMPOTENT;

import dev.toolbus.sdk.Param;
import dev.toolbus.sdk.Tool;
import dev.toolbus.sdk.ToolException;
import dev.toolbus.tools.catalog.csv.CsvOptions;
import dev.toolbus.tools.catalog.csv.ProductFile;
import dev.toolbus.tools.catalog.store.Uploads;
import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.SoftReference;
import java.util.Base64;
import java.util.Optional;
import java.util.UUID;
import java.util.zip.GZIPInputStream;

/** What {@code toolbus catalog import} calls. The upload is in the database, so any replica can take any step. */
@Singleton
public class ImportTools {
    private static final int MAX_PARTS = 512;

    private final Uploads uploads;
    private final Importer importer;
    private final LiveCatalog catalog;

    /** Spares the next step reading the file again. Soft, because the last step may never come to this replica. */
    private volatile SoftReference<Begun> latest = new SoftReference<>(null);

    public record Stored(int bytes) {}

    private record Begun(UUID upload, CsvOptions options, Importer.Job job) {}

    ImportTools(Uploads uploads, Importer importer, LiveCatalog catalog) {
        this.uploads = uploads;
        this.importer = importer;
        this.catalog = catalog;
    }

    @Tool(
            description = "Store one part of a gzipped CSV file, for import_catalog.",
            effect = IDEMPOTENT,
            ownerOnly = true)
    public Stored uploadCatalog(
            @Param("A new UUID for each file.") UUID upload,
            @Param(value = "Counted from 0.", min = 0, max = MAX_PARTS - 1) int part,
            @Param(value = "Up to 256 KiB, in Base64.", maxLength = 349_528) String data) {
        byte[] bytes = decode(data);
        uploads.store(upload, part, bytes);
        return new Stored(bytes.length);
    }

    @Tool(
            description = "Make an uploaded file the catalogue. Call it again until the reply has changes.",
            effect = IDEMPOTENT,
            timeoutMs = 300_000,
            ownerOnly = true)
    public Importer.Progress importCatalog(
            @Param("As given to upload_catalog.") UUID upload,
            @Param("Columns, encoding and decimal mark; detected if left out.") Optional<CsvOptions> options)
            throws IOException {
        Importer.Progress progress =
                job(upload, options.orElse(CsvOptions.DETECT)).step();
        if (progress.changes() != null) {
            latest.clear();
            catalog.refresh();
        }
        return progress;
    }

    private Importer.Job job(UUID upload, CsvOptions options) throws IOException {
        Begun begun = latest.get();
        if (begun == null || !begun.upload().equals(upload) || !begun.options().equals(options)) {
            begun = new Begun(upload, options, importer.begin(ProductFile.read(unzip(uploads.read(upload)), options)));
            latest = new SoftReference<>(begun);
        }
        return begun.job();
    }

    private static byte[] decode(String data) {
        try {
            return Base64.getDecoder().decode(data);
        } catch (IllegalArgumentException e) {
            throw new ToolException("data is not Base64. Encode the part's bytes, without line breaks.", e);
        }
    }

    private static byte[] unzip(byte[] zipped) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(zipped))) {
            return in.readNBytes(ProductFile.MAX_BYTES + 1);
        } catch (IOException e) {
            throw new ToolException("The upload is unknown, incomplete or not gzip. Upload every part again.", e);
        }
    }
}
