package dev.toolbus.e2e.deploy;

import com.sun.net.httpserver.HttpExchange;
import dev.toolbus.e2e.harness.Loopback;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/** Takes spans as a collector does, over OTLP/HTTP. Each sender has a path of its own. */
final class OtlpReceiver implements AutoCloseable {
    /** {@code text} is the whole span, with its attributes. */
    record Span(String sender, String name, String trace, String id, String parent, String text) {}

    /** An exporter that gets no answer in time sends the same spans again. */
    private final Set<Span> spans = new CopyOnWriteArraySet<>();

    private final Loopback server = new Loopback(this::receive);

    String endpoint(String sender) {
        return server.url() + "/" + sender;
    }

    List<Span> trace(String id) {
        return spans.stream().filter(span -> span.trace().equals(id)).toList();
    }

    List<Span> mentioning(String text) {
        return spans.stream().filter(span -> span.text().contains(text)).toList();
    }

    @Override
    public void close() {
        server.close();
    }

    private void receive(HttpExchange exchange) throws IOException {
        String sender = exchange.getRequestURI().getPath().split("/", -1)[1];
        HexFormat hex = HexFormat.of();
        ExportTraceServiceRequest.parseFrom(exchange.getRequestBody()).getResourceSpansList().stream()
                .flatMap(resource -> resource.getScopeSpansList().stream())
                .flatMap(scope -> scope.getSpansList().stream())
                .forEach(span -> spans.add(new Span(
                        sender,
                        span.getName(),
                        hex.formatHex(span.getTraceId().toByteArray()),
                        hex.formatHex(span.getSpanId().toByteArray()),
                        hex.formatHex(span.getParentSpanId().toByteArray()),
                        span.toString())));
        Loopback.reply(exchange, 200, "application/x-protobuf", "");
    }
}
