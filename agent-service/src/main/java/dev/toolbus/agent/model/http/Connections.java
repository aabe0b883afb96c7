package dev.toolbus.agent.model.http;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.quarkus.tls.TlsConfigurationRegistry;
import io.quarkus.tls.runtime.config.TlsConfigUtils;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.PoolOptions;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.Set;

/** Kept-alive HTTP/1.1 connections to the models, one for each request in flight. */
@Singleton
public class Connections {
    /**
     * {@code quarkus.tls.models.*} gives a private authority or a client certificate; the default is the JVM's trust.
     */
    private static final String TLS_NAME = "models";

    private static final int MAX_PER_HOST = 16_384;
    private static final int CONNECT_TIMEOUT_MS = 20_000;
    private static final int MAX_HEADER_BYTES = 64 << 10;

    private final Vertx vertx;
    private final HttpClient client;
    private final Set<HttpConnection> used = Collections.newSetFromMap(Caffeine.newBuilder()
            .weakKeys()
            .executor(Runnable::run)
            .<HttpConnection, Boolean>build()
            .asMap());

    @Inject
    Connections(Vertx vertx, TlsConfigurationRegistry tls) {
        this(vertx, options(tls));
    }

    public Connections(Vertx vertx, HttpClientOptions options) {
        this.vertx = vertx;
        this.client = vertx.createHttpClient(
                options.setConnectTimeout(CONNECT_TIMEOUT_MS)
                        .setTcpKeepAlive(true)
                        .setMaxHeaderSize(MAX_HEADER_BYTES)
                        .setMaxChunkSize(64 << 10),
                new PoolOptions().setHttp1MaxSize(MAX_PER_HOST));
    }

    public Vertx vertx() {
        return vertx;
    }

    public Future<HttpClientRequest> open(Address address) {
        return client.request(address.options());
    }

    /** Notes that the connection carries a request, and tells whether it has carried one before. */
    public boolean reuse(HttpConnection connection) {
        return !used.add(connection);
    }

    private static HttpClientOptions options(TlsConfigurationRegistry tls) {
        HttpClientOptions options = new HttpClientOptions();
        tls.get(TLS_NAME).ifPresent(configuration -> TlsConfigUtils.configure(options, configuration));
        return options;
    }
}
