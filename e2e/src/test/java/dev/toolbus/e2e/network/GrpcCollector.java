package dev.toolbus.e2e.network;

import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceResponse;
import io.opentelemetry.proto.collector.trace.v1.TraceServiceGrpc;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;

/** Takes spans over OTLP/gRPC, but only from those who send its key. */
final class GrpcCollector extends TraceServiceGrpc.TraceServiceImplBase implements ServerInterceptor, AutoCloseable {
    static final String HEADERS = "x-team=ops,Authorization=Basic%20a+b/c==";

    private final Queue<Span> spans = new ConcurrentLinkedQueue<>();
    private final Server server = NettyServerBuilder.forAddress(
                    new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(this)
            .intercept(this)
            .build();

    GrpcCollector() throws IOException {
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getPort();
    }

    List<Span> spans() {
        return List.copyOf(spans);
    }

    /** The attributes of each span of that name. */
    List<Map<String, String>> attributes(String name) {
        return spans.stream()
                .filter(span -> span.getName().equals(name))
                .map(span -> span.getAttributesList().stream()
                        .collect(Collectors.toMap(
                                KeyValue::getKey, pair -> pair.getValue().getStringValue())))
                .toList();
    }

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        if ("Basic a+b/c==".equals(headers.get(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER)))) {
            return next.startCall(call, headers);
        }
        call.close(Status.UNAUTHENTICATED, new Metadata());
        return new ServerCall.Listener<>() {};
    }

    @Override
    public void export(ExportTraceServiceRequest request, StreamObserver<ExportTraceServiceResponse> reply) {
        request.getResourceSpansList().stream()
                .flatMap(resource -> resource.getScopeSpansList().stream())
                .forEach(scope -> spans.addAll(scope.getSpansList()));
        reply.onNext(ExportTraceServiceResponse.getDefaultInstance());
        reply.onCompleted();
    }

    @Override
    public void close() {
        server.shutdownNow();
    }
}
