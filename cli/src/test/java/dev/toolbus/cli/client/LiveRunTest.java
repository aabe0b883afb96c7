package dev.toolbus.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.toolbus.cli.support.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class LiveRunTest {
    @Test
    void aBrokenStreamResumesAfterItsLastWholeEvent() throws IOException {
        String brokenOff = """
id:1
event:run.started
data:{"id":"r"}

:keep-alive

event:text.delta
data:{}

id:2
event:mess""";
        String resumed = """
event: text.delta
data: {}

id: 2
event: message
data: {}

id: 3
event: run.finished
data: {"status":
data: "completed"}

""";
        Iterator<String> streams = List.of("", brokenOff, resumed).iterator();
        List<String> requests = new CopyOnWriteArrayList<>();
        List<String> keys = new CopyOnWriteArrayList<>();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                requests.add(exchange.getRequestURI() + " "
                        + exchange.getRequestHeaders().getFirst("Last-Event-ID"));
                keys.addAll(exchange.getRequestHeaders().getOrDefault("Idempotency-Key", List.of()));
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(streams.next().getBytes(UTF_8));
            }
        });
        server.start();
        try {
            Api api = new Api(List.of("http://127.0.0.1:" + server.getAddress().getPort()), "token");
            List<String> seen = new ArrayList<>();

            JsonNode run = new LiveRun(api, Json.object()).follow(event -> seen.add(event.name()));

            assertThat(run.path("status").asText()).isEqualTo("completed");
            assertThat(seen).containsExactly("run.started", "text.delta", "message", "run.finished");
            assertThat(requests).containsExactly("/v1/runs null", "/v1/runs null", "/v1/runs/r/events 1");
            assertThat(keys).hasSize(2).containsOnly(keys.get(0));
        } finally {
            server.stop(0);
        }
    }
}
