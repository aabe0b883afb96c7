package dev.toolbus.agent.access;

import dev.toolbus.protocol.environment.Proxies;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxException;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.RequestOptions;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.jose4j.http.Response;
import org.jose4j.http.SimpleGet;
import org.jose4j.http.SimpleResponse;

/** Fetches an identity provider's documents, and blocks meanwhile. jose4j's own client cannot log in to a proxy. */
final class IssuerClient implements SimpleGet {
    static final int MAX_BYTES = 512 * 1024;

    private static final int TIMEOUT_MS = 3000;
    private static final int MAX_REDIRECTS = 5;

    private final HttpClient http;
    private final Proxies proxies;

    IssuerClient(Vertx vertx, Proxies proxies) {
        this.http = vertx.createHttpClient();
        this.proxies = proxies;
    }

    @Override
    public SimpleResponse get(String location) throws IOException {
        try {
            URI url = URI.create(location);
            for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
                SimpleResponse reply = fetch(url).get(2L * TIMEOUT_MS, TimeUnit.MILLISECONDS);
                if (reply.getStatusCode() == 200) {
                    return reply;
                }
                url = redirect(url, reply);
            }
            throw new IOException("too many redirects");
        } catch (ExecutionException | TimeoutException | IllegalArgumentException | VertxException e) {
            throw new IOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException(e);
        }
    }

    /** Never to another scheme, or keys could come without TLS. */
    private static URI redirect(URI from, SimpleResponse reply) throws IOException {
        List<String> targets = reply.getHeaderValues("Location");
        if (reply.getStatusCode() / 100 == 3 && targets != null) {
            URI target = from.resolve(targets.get(0));
            if (from.getScheme().equalsIgnoreCase(target.getScheme())) {
                return target;
            }
        }
        throw new IOException("HTTP " + reply.getStatusCode());
    }

    private CompletableFuture<SimpleResponse> fetch(URI url) {
        RequestOptions options = new RequestOptions()
                .setAbsoluteURI(url.toString())
                .setProxyOptions(proxies.to(url))
                .setConnectTimeout(TIMEOUT_MS)
                .setIdleTimeout(TIMEOUT_MS);
        return http.request(options)
                .compose(request -> request.send().compose(IssuerClient::read))
                .toCompletionStage()
                .toCompletableFuture();
    }

    private static Future<SimpleResponse> read(HttpClientResponse response) {
        Promise<SimpleResponse> reply = Promise.promise();
        Map<String, List<String>> headers =
                response.headers().names().stream().collect(Collectors.toMap(name -> name, response.headers()::getAll));
        Buffer body = Buffer.buffer();
        response.exceptionHandler(reply::tryFail)
                .endHandler(end -> reply.tryComplete(
                        new Response(response.statusCode(), response.statusMessage(), headers, body.toString())))
                .handler(chunk -> {
                    if (body.appendBuffer(chunk).length() > MAX_BYTES && reply.tryFail("the reply is too large")) {
                        response.request().reset();
                    }
                });
        return reply.future();
    }
}
