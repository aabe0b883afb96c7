package dev.toolbus.agent.api.rest;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.GoAway;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ConnectionDrainTest {
    private final Vertx vertx = Vertx.vertx();
    private final ConnectionDrain drain = new ConnectionDrain();
    private final Promise<Void> arrived = Promise.promise();
    private final Promise<Void> release = Promise.promise();
    private int port;

    @BeforeEach
    void serve() {
        Router router = Router.router(vertx);
        router.route().handler(drain::track);
        router.route("/now").handler(exchange -> exchange.response().end("done."));
        router.route("/stream").handler(exchange -> {
            exchange.response().setChunked(true).write("begun.");
            exchange.next();
        });
        router.route().handler(exchange -> {
            var eventLoop = vertx.getOrCreateContext();
            release.future()
                    .onSuccess(released ->
                            eventLoop.runOnContext(now -> exchange.response().end("done.")));
            arrived.complete();
        });
        port = await(vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1"))
                .actualPort();
    }

    @AfterEach
    void close() {
        await(vertx.close());
    }

    @Test
    void aConnectionIsKeptUntilTheStopAndClosedThenIfIdle() throws IOException {
        try (Socket socket = get("/now")) {
            assertThat(readUntil(socket, "done.")).doesNotContainIgnoringCase("connection: close");
            send(socket, "/now");
            assertThat(readUntil(socket, "done.")).startsWith("HTTP/1.1 200");

            stop();

            assertThat(readToTheEnd(socket)).isEmpty();
        }
    }

    @Test
    void aReplyUnderWayIsGivenWholeAndSaysThatItIsTheLast() throws IOException {
        try (Socket socket = get("/later")) {
            await(arrived.future());
            stop();
            release.complete();

            assertThat(readToTheEnd(socket))
                    .containsIgnoringCase("connection: close")
                    .endsWith("done.");
        }
    }

    @Test
    void aStreamThatBeganBeforeTheStopEndsAndThenItsConnectionDoes() throws IOException {
        try (Socket socket = get("/stream")) {
            readUntil(socket, "begun.");
            stop();
            release.complete();

            assertThat(readToTheEnd(socket)).endsWith("done.\r\n0\r\n\r\n");
        }
    }

    @Test
    void aConnectionMadeAfterTheStopIsToldToClose() throws IOException {
        stop();
        try (Socket socket = get("/now")) {
            assertThat(readUntil(socket, "done.")).containsIgnoringCase("connection: close");
        }
    }

    /** This is also what a gRPC client gets. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anHttp2ClientIsToldToGoAwayAndStillGetsItsReply(boolean connectedBefore) {
        if (!connectedBefore) {
            stop();
        }
        Promise<GoAway> told = Promise.promise();
        var client = vertx.httpClientBuilder()
                .with(new HttpClientOptions()
                        .setProtocolVersion(HttpVersion.HTTP_2)
                        .setHttp2ClearTextUpgrade(false))
                .withConnectHandler(connection -> connection.goAwayHandler(told::tryComplete))
                .build();
        var reply = client.request(HttpMethod.GET, port, "127.0.0.1", "/later")
                .compose(request -> request.send().compose(HttpClientResponse::body));
        await(arrived.future());
        if (connectedBefore) {
            stop();
        }

        assertThat(await(told.future()).getErrorCode()).isZero();
        release.complete();
        assertThat(await(reply)).hasToString("done.");
    }

    private void stop() {
        drain.start(new ShutdownDelayInitiatedEvent());
    }

    private Socket get(String path) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        send(socket, path);
        return socket;
    }

    private static void send(Socket socket, String path) throws IOException {
        socket.getOutputStream().write(("GET " + path + " HTTP/1.1\r\nHost: test\r\n\r\n").getBytes(US_ASCII));
    }

    private static String readUntil(Socket socket, String end) throws IOException {
        StringBuilder text = new StringBuilder();
        while (text.indexOf(end) < 0) {
            int next = socket.getInputStream().read();
            assertThat(next).as("closed after: %s", text).isNotNegative();
            text.append((char) next);
        }
        return text.toString();
    }

    private static String readToTheEnd(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), US_ASCII);
    }

    private static <T> T await(Future<T> future) {
        return future.toCompletionStage().toCompletableFuture().join();
    }
}
