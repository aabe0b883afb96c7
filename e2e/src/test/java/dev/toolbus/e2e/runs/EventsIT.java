package dev.toolbus.e2e.runs;

import static dev.toolbus.e2e.harness.Answer.call;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Json.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Events;
import dev.toolbus.e2e.harness.Events.Event;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class EventsIT {
    private final Stack stack = Stack.shared();
    private final Api api = stack.api();
    private final Api otherReplica = stack.api(1);
    private final ScriptedModel model = new ScriptedModel(api);

    @AfterEach
    void checkTheScript() {
        model.close();
    }

    @Test
    void aStreamResumesOnAnyReplicaWithNoGapOrRepeat() {
        try (RawWorker worker = new RawWorker(stack)
                .tool(json("{name: 'wait', effect: 'read_only'}"))
                .start()) {
            model.then(call("wait", "{}")).then(text("All done now."));
            String agent = model.agent(json("{tools: [%s]}", worker.service()));
            List<Event> received = new ArrayList<>();
            try (Events first =
                    api.events("POST", "/v1/runs", json("{agent: %s, input: 'Go.', stream: true}", agent))) {
                first.next("tool_call.started");
                received.addAll(first.seen());
            }
            String path = "/v1/runs/" + received.get(0).data().path("id").asText() + "/events";
            String last = received.get(received.size() - 1).id();
            try (Events rest = otherReplica.with("Last-Event-ID", last).events("GET", path, null)) {
                worker.answer(worker.nextCall(), 1);
                received.addAll(rest.all());
            }

            List<Event> stored =
                    received.stream().filter(event -> event.id() != null).toList();
            assertThat(stored)
                    .extracting(event -> event.id() + " " + event.name())
                    .containsExactly(
                            "1 run.started",
                            "2 message",
                            "3 message",
                            "4 tool_call.started",
                            "5 tool_call.finished",
                            "6 message",
                            "7 run.finished");
            assertThat(streamedText(received)).isEqualTo("All done now.");
            assertThat(api.events("GET", path, null).all()).isEqualTo(stored);
            assertThat(api.with("Last-Event-ID", "7").events("GET", path, null).all())
                    .isEmpty();
            assertThat(api.with("Last-Event-ID", "8").send("GET", path, null).detail())
                    .contains("has 7 events");
        }
    }

    @Test
    void aLateClientOfAnotherReplicaGetsTheReplySoFar() {
        CountDownLatch heard = new CountDownLatch(1);
        model.then((exchange, streamed) -> {
            exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody()
                    .write(Answer.chunk(json("{content: 'First half,'}")).getBytes(UTF_8));
            exchange.getResponseBody().flush();
            heard.await();
            exchange.getResponseBody()
                    .write((Answer.chunk(json("{content: ' second.'}")) + "data: [DONE]\n\n").getBytes(UTF_8));
        });
        try (Events early = api.events(
                "POST", "/v1/runs", json("{agent: %s, input: 'Go.', stream: true}", model.agent(json("{}"))))) {
            String id = early.next("run.started").data().path("id").asText();
            early.next("text.delta");
            try (Events late = otherReplica.events("GET", "/v1/runs/" + id + "/events", null)) {
                assertThat(late.next("text.delta").data().path("text").asText()).isEqualTo("First half,");
                heard.countDown();
                assertThat(streamedText(late.all())).isEqualTo("First half, second.");
            }
        }
    }

    /** The events are far more than the sockets' buffers hold. */
    @Test
    void aReaderThatStallsHoldsNothingUpAndMissesNothing() throws IOException {
        try (RawWorker worker = new RawWorker(stack)
                        .tool("big", call -> "x".repeat(500_000))
                        .start();
                Socket reader = new Socket()) {
            CountDownLatch connected = new CountDownLatch(1);
            model.always(request -> {
                connected.await();
                return call("big", json("{n: %s}", request.path("messages").size()));
            });
            String agent = model.agent(json("{tools: [%s], max_steps: 16}", worker.service()));
            JsonNode run = api.post("/v1/runs", json("{agent: %s, input: 'Go.', background: true}", agent));
            URI server = URI.create(api.url());
            reader.setReceiveBufferSize(4096);
            reader.connect(new InetSocketAddress(server.getHost(), server.getPort()));
            reader.getOutputStream()
                    .write("GET /v1/runs/%s/events HTTP/1.0\r\nHost: localhost\r\nAuthorization: Bearer %s\r\n\r\n"
                            .formatted(run.path("id").asText(), api.token())
                            .getBytes(UTF_8));
            assertThat(reader.getInputStream().read()).isEqualTo('H');
            connected.countDown();

            model.awaitRequests(16);

            String all = new String(reader.getInputStream().readAllBytes(), UTF_8);
            assertThat(all.lines().filter("event: tool_call.finished"::equals)).hasSize(16);
            assertThat(all.contains("event: run.finished")).isTrue();
        }
    }

    private static String streamedText(List<Event> events) {
        return String.join(
                "",
                events.stream()
                        .filter(event -> event.name().equals("text.delta"))
                        .map(event -> event.data().path("text").asText())
                        .toList());
    }
}
