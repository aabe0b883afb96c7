package dev.toolbus.tools.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FetcherTest {
    private static final Duration GENEROUS = Duration.ofSeconds(60);

    private final List<String> requested = new CopyOnWriteArrayList<>();
    private HttpServer server;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void followsARedirect() throws IOException {
        Download download = fetch("/moved", address -> true, GENEROUS);
        assertThat(download.url()).hasPath("/page");
        assertThat(download.body()).asString(UTF_8).isEqualTo("Hello");
        assertThat(download.cut()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "localhost", "[::ffff:127.0.0.1]"})
    void refusesLoopbackWithoutConnecting(String host) throws IOException {
        try (Fetcher fetcher = new Fetcher(Addresses::isPublic, GENEROUS)) {
            assertThatThrownBy(() -> fetcher.fetch(url(host, "/page"))).hasMessageContaining("private or local");
        }
        assertThat(requested).isEmpty();
    }

    @Test
    void checksTheAddressAgainAfterARedirectEvenToTheSameHost() {
        AtomicInteger checks = new AtomicInteger();
        assertThatThrownBy(() -> fetch("/moved", address -> checks.incrementAndGet() == 1, GENEROUS))
                .hasMessageContaining("private or local");
        assertThat(requested).containsExactly("/moved");
    }

    @Test
    void cutsACompressedPageAtTheLimit() throws IOException {
        Download download = fetch("/large", address -> true, GENEROUS);
        assertThat(download.body()).hasSize(Fetcher.MAX_BYTES);
        assertThat(download.cut()).isTrue();
    }

    @Test
    void givesUpOnAPageThatNeverEnds() {
        assertThatThrownBy(() -> fetch("/stalled", address -> true, Duration.ofSeconds(1)))
                .hasMessageContaining("within 1 s");
    }

    @ParameterizedTest
    @CsvSource({"/loop,more than 10 times", "/missing,HTTP 404", "/photo,image/png", "/to-file,not a web address"})
    void explainsWhatIsNoPage(String path, String message) {
        assertThatThrownBy(() -> fetch(path, address -> true, GENEROUS)).hasMessageContaining(message);
    }

    private Download fetch(String path, Predicate<InetAddress> allowed, Duration timeout) throws IOException {
        try (Fetcher fetcher = new Fetcher(allowed, timeout)) {
            return fetcher.fetch(url("127.0.0.1", path));
        }
    }

    private URI url(String host, String path) {
        return Urls.parse("http://" + host + ":" + server.getAddress().getPort() + path);
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        requested.add(path);
        switch (path) {
            case "/page" -> send(exchange, 200, "Content-Type", "text/html");
            case "/photo" -> send(exchange, 200, "Content-Type", "image/png");
            case "/moved" -> send(exchange, 302, "Location", "page");
            case "/loop" -> send(exchange, 307, "Location", "/loop");
            case "/to-file" -> send(exchange, 302, "Location", "file:///notes.txt");
            case "/stalled" -> exchange.sendResponseHeaders(200, 0);
            case "/large" -> {
                exchange.getResponseHeaders().add("Content-Encoding", "gzip");
                exchange.sendResponseHeaders(200, 0);
                try (OutputStream out = new GZIPOutputStream(exchange.getResponseBody())) {
                    out.write("a".repeat(2 * Fetcher.MAX_BYTES).getBytes(UTF_8));
                }
            }
            default -> send(exchange, 404, "Content-Type", "text/html");
        }
    }

    private static void send(HttpExchange exchange, int status, String header, String value) throws IOException {
        exchange.getResponseHeaders().add(header, value);
        exchange.sendResponseHeaders(status, 0);
        exchange.getResponseBody().write("Hello".getBytes(UTF_8));
        exchange.close();
    }
}
