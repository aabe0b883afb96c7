package dev.toolbus.sdk.internal.orchestrator;

import dev.toolbus.protocol.grpc.MutinyWorkersGrpc;
import dev.toolbus.protocol.grpc.MutinyWorkersGrpc.MutinyWorkersStub;
import dev.toolbus.sdk.internal.ToolbusConfig;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.stub.MetadataUtils;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.net.SocketAddress;
import io.vertx.grpc.client.GrpcClient;
import io.vertx.grpc.client.GrpcClientChannel;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** The orchestrator's replicas over gRPC. Requests go to one of them until it fails, then to the next. */
@Singleton
class Orchestrator {
    private static final int CONNECT_TIMEOUT_MS = 3_000;
    private static final Set<Status.Code> REFUSALS = Set.of(
            Status.Code.INVALID_ARGUMENT,
            Status.Code.FAILED_PRECONDITION,
            Status.Code.ALREADY_EXISTS,
            Status.Code.NOT_FOUND,
            Status.Code.PERMISSION_DENIED,
            Status.Code.UNAUTHENTICATED);

    private final List<URI> urls;
    private final List<MutinyWorkersStub> replicas;
    private final AtomicInteger preferred = new AtomicInteger();

    Orchestrator(ToolbusConfig config, Vertx vertx) {
        this.urls = config.url()
                .orElseThrow(() -> new IllegalStateException(
                        "No local stack is up in " + config.data().orElse(".toolbus, here or above")
                                + ". Run `toolbus up` and set TOOLBUS_DATA to its data folder, or set TOOLBUS_URL."));
        String token = config.token()
                .orElseThrow(() -> new IllegalStateException(
                        "TOOLBUS_TOKEN is not set. Set it to a worker token of the service's team."));
        Metadata headers = new Metadata();
        headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token.strip());
        this.replicas = urls.stream()
                .map(url -> stub(vertx, url).withInterceptors(MetadataUtils.newAttachHeadersInterceptor(headers)))
                .toList();
    }

    /** Tries each replica at most once. The request must be safe to repeat. */
    <T> Uni<T> ask(Function<MutinyWorkersStub, Uni<T>> request, Duration timeout) {
        Uni<T> attempt = Uni.createFrom().deferred(() -> {
            int replica = preferred.get();
            return request.apply(replicas.get(replica))
                    .ifNoItem()
                    .after(timeout)
                    .failWith(() -> Status.DEADLINE_EXCEEDED
                            .withDescription("no answer in " + timeout.toSeconds() + " s")
                            .asRuntimeException())
                    .onFailure(failure -> !isRefusal(failure))
                    .invoke(() -> preferred.compareAndSet(replica, (replica + 1) % replicas.size()));
        });
        return replicas.size() == 1
                ? attempt
                : attempt.onFailure(failure -> !isRefusal(failure)).retry().atMost(replicas.size() - 1L);
    }

    /** Whether the orchestrator said no, as opposed to not answering. */
    static boolean isRefusal(Throwable failure) {
        return REFUSALS.contains(Status.fromThrowable(failure).getCode());
    }

    /** Adds the setting to look at, which the orchestrator's own words do not name. */
    String advise(Throwable failure) {
        String reason = explain(failure);
        if (!isRefusal(failure)) {
            return "%s. Check that the orchestrator is up at TOOLBUS_URL, %s.".formatted(reason, urls);
        }
        return switch (Status.fromThrowable(failure).getCode()) {
            case UNAUTHENTICATED, PERMISSION_DENIED -> reason + " The token is read from TOOLBUS_TOKEN.";
            default -> reason.contains("force=true") ? reason + " For that, set TOOLBUS_FORCE=true." : reason;
        };
    }

    static String explain(Throwable failure) {
        Status status = Status.fromThrowable(failure);
        if (status.getDescription() != null) {
            return status.getDescription();
        }
        return status.getCause() == null
                ? status.getCode().name()
                : String.valueOf(status.getCause().getMessage());
    }

    private static MutinyWorkersStub stub(Vertx vertx, URI url) {
        boolean tls = "https".equals(url.getScheme());
        if (url.getHost() == null || !(tls || "http".equals(url.getScheme()))) {
            throw new IllegalStateException(
                    "TOOLBUS_URL has '%s'. Write it like http://agent-service:8080.".formatted(url));
        }
        HttpClientOptions options = new HttpClientOptions()
                .setHttp2ClearTextUpgrade(false)
                .setConnectTimeout(CONNECT_TIMEOUT_MS)
                .setSsl(tls)
                .setUseAlpn(tls);
        int defaultPort = tls ? 443 : 80;
        SocketAddress address =
                SocketAddress.inetSocketAddress(url.getPort() < 0 ? defaultPort : url.getPort(), url.getHost());
        return MutinyWorkersGrpc.newMutinyStub(new GrpcClientChannel(GrpcClient.client(vertx, options), address));
    }
}
