package dev.toolbus.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;

/** Imports a file through the catalogue's owner-only tools, so the platform's address and a token are all it needs. */
public final class CatalogUpload {
    private static final int MAX_BYTES = 128 << 20;
    private static final int PART_BYTES = 256 << 10;

    private final Api api;
    private final Consumer<String> progress;
    private final String id = UUID.randomUUID().toString();

    public CatalogUpload(Api api, Consumer<String> progress) {
        this.api = api;
        this.progress = progress;
    }

    /** Gives the last step's report, with the names embedded in all steps. */
    public JsonNode importFile(Path file, ObjectNode options) throws IOException {
        upload(file);
        int embedded = 0;
        while (true) {
            JsonNode step = call("import_catalog", Json.object().set("options", options));
            embedded += step.path("embedded").asInt();
            if (step instanceof ObjectNode report && report.has("changes")) {
                return report.put("embedded", embedded);
            }
            progress.accept("Embedded %d of %d new names"
                    .formatted(embedded, embedded + step.path("remaining").asInt()));
        }
    }

    private void upload(Path file) throws IOException {
        byte[] zipped = zip(file);
        progress.accept("Uploading " + file);
        for (int from = 0; from < zipped.length; from += PART_BYTES) {
            byte[] part = Arrays.copyOfRange(zipped, from, Math.min(from + PART_BYTES, zipped.length));
            call(
                    "upload_catalog",
                    Json.object()
                            .put("part", from / PART_BYTES)
                            .put("data", Base64.getEncoder().encodeToString(part)));
        }
    }

    private static byte[] zip(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new Failure("%s is a folder. Give a CSV file.", file);
        }
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (InputStream in = Files.newInputStream(file);
                OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(in.readNBytes(MAX_BYTES));
            if (in.read() >= 0) {
                throw new Failure(
                        "%s is larger than %d MiB. Leave out the columns that are not used.", file, MAX_BYTES >> 20);
            }
        }
        return zipped.toByteArray();
    }

    private JsonNode call(String tool, ObjectNode arguments) {
        try {
            JsonNode call = api.post(
                    Api.path("/v1/services/catalog/tools/{}/calls", tool),
                    Json.object().set("arguments", arguments.put("upload", id)));
            if (!call.path("status").asText().equals("succeeded")) {
                throw new Failure("the import stopped. %s", call.path("error").asText());
            }
            return call.path("output");
        } catch (Refused refusal) {
            if (refusal.status() == HttpURLConnection.HTTP_NOT_FOUND) {
                throw new Failure("this token's team owns no service called catalog."
                        + " Start tool-catalog, and use an owner's token of its team, or the admin's.");
            }
            throw refusal;
        }
    }
}
