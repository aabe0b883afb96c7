package dev.toolbus.e2e.harness;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An HTTP client for one server and one token. {@code get}, {@code put}, {@code post} and {@code delete} fail the test
 * unless the request succeeds; {@code send} takes any reply. A server that is away is an UncheckedIOException.
 */
public record Api(String url, String token, Map<String, String> headers) {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public record Reply(int status, HttpHeaders headers, String text) {
        public JsonNode json() {
            return Json.parse(text);
        }

        /** A problem's explanation. */
        public String detail() {
            return json().path("detail").asText();
        }

        public String header(String name) {
            return headers.firstValue(name).orElse(null);
        }
    }

    public Api(String url, String token) {
        this(url, token, Map.of());
    }

    /** The same server under another token, or under none for null. */
    public Api as(String otherToken) {
        return new Api(url, otherToken, headers);
    }

    /** The same server under a new token of the team, which is created if need be. */
    public Api asNew(String team, String role) {
        if (send("GET", "/v1/teams/" + team, null).status() == 404) {
            put("/v1/teams/" + team, json("{}"));
        }
        return as(post("/v1/teams/" + team + "/tokens", json("{role: %s}", role))
                .path("token")
                .asText());
    }

    public Api with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Api(url, token, more);
    }

    public JsonNode get(String path) {
        return expectSuccess("GET", path, null);
    }

    public JsonNode put(String path, JsonNode body) {
        return expectSuccess("PUT", path, body);
    }

    public JsonNode post(String path, JsonNode body) {
        return expectSuccess("POST", path, body);
    }

    public JsonNode delete(String path) {
        return expectSuccess("DELETE", path, null);
    }

    /** The body may be null, JSON, or a string that is sent as it is. */
    public Reply send(String method, String path, Object body) {
        HttpResponse<String> response = exchange(method, path, body, BodyHandlers.ofString());
        return new Reply(response.statusCode(), response.headers(), response.body());
    }

    /** Opens a stream of server-sent events. */
    public Events events(String method, String path, Object body) {
        HttpResponse<Stream<String>> response = exchange(method, path, body, BodyHandlers.ofLines());
        if (response.statusCode() != 200) {
            throw new AssertionError("%s %s: %d %s"
                    .formatted(
                            method, path, response.statusCode(), response.body().collect(Collectors.joining())));
        }
        return new Events(response.body());
    }

    /** Gives the Run once it has ended or awaits approval. */
    public JsonNode run(String agent, String input) {
        return post("/v1/runs", json("{agent: %s, input: %s}", agent, input));
    }

    /** Calls one tool over Kafka, with no model, and gives the ToolCall. */
    public JsonNode call(String service, String tool, JsonNode arguments) {
        return post("/v1/services/%s/tools/%s/calls".formatted(service, tool), json("{arguments: %s}", arguments));
    }

    /** A replica other than the one that saved an agent may take a second to know it. */
    public void awaitAgent(String name) {
        eventually().until(() -> send("GET", "/v1/agents/" + name, null).status() == 200);
    }

    public JsonNode awaitRun(String id, String status) {
        return eventually()
                .until(
                        () -> get("/v1/runs/" + id),
                        run -> run.path("status").asText().equals(status));
    }

    /** The sum of the series whose line holds every one of these texts. */
    public double metric(String name, String... labels) {
        return send("GET", "/q/metrics", null)
                .text()
                .lines()
                .filter(line ->
                        line.startsWith(name) && List.of(labels).stream().allMatch(line::contains))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    private JsonNode expectSuccess(String method, String path, JsonNode body) {
        Reply reply = send(method, path, body);
        if (reply.status() >= 300) {
            throw new AssertionError("%s %s: %d %s".formatted(method, path, reply.status(), reply.text()));
        }
        return reply.json();
    }

    private <T> HttpResponse<T> exchange(String method, String path, Object body, BodyHandler<T> handler) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .timeout(Eventually.PATIENCE)
                .method(method, body == null ? BodyPublishers.noBody() : BodyPublishers.ofString(body.toString()));
        if (body != null) {
            request.header("Content-Type", "application/json");
        }
        if (token != null) {
            request.header("Authorization", "Bearer " + token);
        }
        headers.forEach(request::setHeader);
        return Unchecked.get(() -> HTTP.send(request.build(), handler));
    }
}
