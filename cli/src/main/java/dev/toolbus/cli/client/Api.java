package dev.toolbus.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The platform's HTTP API, on whichever of its replicas answers. Thread-safe. Built on {@link HttpURLConnection}, which
 * loads faster than {@code HttpClient} and can time out a stream that has gone silent.
 */
public final class Api {
    private static final int CONNECT_MILLIS = 5_000;
    private static final int SILENCE_MILLIS = 60_000;
    private static final int PAGE_SIZE = 100;

    private final List<String> urls;
    private final String token;
    private final AtomicInteger replica = new AtomicInteger();

    public Api(List<String> urls, String token) {
        this.urls = urls.stream().map(url -> url.replaceAll("/+$", "")).toList();
        this.token = token;
    }

    /** Fills each {@code {}} of the template with a value, encoded so that it stays one segment or parameter. */
    public static String path(String template, String... values) {
        return template.replace("{}", "%s")
                .formatted(Arrays.stream(values)
                        .map(value ->
                                URLEncoder.encode(value, StandardCharsets.UTF_8).replace("+", "%20"))
                        .toArray());
    }

    public JsonNode get(String path) {
        return send("GET", path, null);
    }

    public Optional<JsonNode> find(String path) {
        return unlessMissing("GET", path);
    }

    /** Up to {@code limit} items of a list, across its pages. */
    public List<JsonNode> list(String path, int limit) {
        String firstPage = path + (path.contains("?") ? "&" : "?") + "limit=" + Math.min(limit, PAGE_SIZE);
        List<JsonNode> items = new ArrayList<>();
        String cursor = "";
        do {
            JsonNode page = get(cursor.isEmpty() ? firstPage : firstPage + path("&cursor={}", cursor));
            page.path("items").forEach(items::add);
            cursor = Json.text(page.path("next_cursor"));
        } while (!cursor.isEmpty() && items.size() < limit);
        return items.subList(0, Math.min(limit, items.size()));
    }

    public JsonNode put(String path, JsonNode body) {
        return send("PUT", path, body);
    }

    public JsonNode post(String path, JsonNode body) {
        return send("POST", path, body);
    }

    public void delete(String path) {
        send("DELETE", path, null);
    }

    public void deleteIfThere(String path) {
        unlessMissing("DELETE", path);
    }

    EventStream stream(String method, String path, @Nullable JsonNode body, Map<String, String> headers)
            throws IOException {
        return new EventStream(open(method, path, body, headers));
    }

    void useNextReplica() {
        replica.updateAndGet(index -> (index + 1) % urls.size());
    }

    Failure unreachable(IOException cause) {
        return new Failure(
                "no answer from %s: %s. Check `toolbus status`, or TOOLBUS_URL.",
                String.join(" or ", urls), Failure.describe(cause));
    }

    private Optional<JsonNode> unlessMissing(String method, String path) {
        try {
            return Optional.of(send(method, path, null));
        } catch (Refused refusal) {
            if (refusal.status() == HttpURLConnection.HTTP_NOT_FOUND) {
                return Optional.empty();
            }
            throw refusal;
        }
    }

    private JsonNode send(String method, String path, @Nullable JsonNode body) {
        try (InputStream reply = open(method, path, body, Map.of())) {
            JsonNode parsed = read(reply);
            if (parsed.isTextual()) {
                throw new Failure("the reply to %s is not JSON. Is %s a Toolbus?", path, urls.get(replica.get()));
            }
            return parsed;
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    private InputStream open(String method, String path, @Nullable JsonNode body, Map<String, String> headers)
            throws IOException {
        HttpURLConnection connection = connect(method, path, body != null, headers);
        if (body != null) {
            try (OutputStream out = connection.getOutputStream()) {
                Json.MAPPER.writeValue(out, body);
            }
        }
        int status = connection.getResponseCode();
        if (status < 300) {
            return connection.getInputStream();
        }
        try (InputStream problem = connection.getErrorStream()) {
            String fallback = "%s %s was refused".formatted(method, path);
            throw new Refused(
                    status,
                    problem == null ? fallback : read(problem).path("detail").asText(fallback));
        }
    }

    /** Moves on to another replica only while nothing has been sent, so no request is made twice. */
    private HttpURLConnection connect(String method, String path, boolean hasBody, Map<String, String> headers)
            throws IOException {
        for (int left = urls.size() - 1; ; left--) {
            var connection = (HttpURLConnection)
                    URI.create(urls.get(replica.get()) + path).toURL().openConnection();
            connection.setRequestMethod(method);
            connection.setInstanceFollowRedirects(false);
            connection.setConnectTimeout(CONNECT_MILLIS);
            connection.setReadTimeout(SILENCE_MILLIS);
            connection.setDoOutput(hasBody);
            connection.setRequestProperty("Authorization", "Bearer " + token);
            connection.setRequestProperty("Content-Type", "application/json");
            connection.setRequestProperty("Accept", "*/*");
            headers.forEach(connection::setRequestProperty);
            try {
                connection.connect();
                return connection;
            } catch (IOException e) {
                useNextReplica();
                if (left == 0) {
                    throw e;
                }
            }
        }
    }

    private static JsonNode read(InputStream body) throws IOException {
        return Json.parseOrText(new String(body.readAllBytes(), StandardCharsets.UTF_8));
    }
}
