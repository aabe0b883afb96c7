package dev.toolbus.e2e.harness;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;

/** An HTTP server that plays an outside service. Each request has a thread of its own, so a handler may block. */
public final class Loopback implements AutoCloseable {
    private static final int BLOCK = 10;
    private static final int BACKLOG = 1024;

    /** Below the ports that stacks and outgoing connections pick; the pid keeps two test runs apart. */
    private static final AtomicInteger NEXT_BLOCK =
            new AtomicInteger(10_000 + (int) (ProcessHandle.current().pid() % 40) * 20 * BLOCK);

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;

    public Loopback(HttpHandler handler) {
        this(0, handler);
    }

    public Loopback(int port, HttpHandler handler) {
        this(Unchecked.get(() -> HttpServer.create(address(port), BACKLOG)), handler);
    }

    public Loopback(SSLContext tls, HttpHandler handler) {
        this(secure(tls), handler);
    }

    private Loopback(HttpServer server, HttpHandler handler) {
        this.server = server;
        server.createContext("/", handler);
        server.setExecutor(threads);
        server.start();
    }

    /** The first of ten free ports in a row. */
    public static int freePorts() {
        return IntStream.generate(() -> NEXT_BLOCK.getAndAdd(BLOCK))
                .filter(first -> IntStream.range(first, first + BLOCK).allMatch(Loopback::isFree))
                .findFirst()
                .orElseThrow();
    }

    public static void reply(HttpExchange exchange, int status, String contentType, String text) throws IOException {
        try (exchange) {
            byte[] body = text.getBytes(StandardCharsets.UTF_8);
            exchange.getResponseHeaders().set("Content-Type", contentType);
            exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
            exchange.getResponseBody().write(body);
        }
    }

    public String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private static HttpServer secure(SSLContext tls) {
        HttpsServer server = Unchecked.get(() -> HttpsServer.create(address(0), BACKLOG));
        server.setHttpsConfigurator(new HttpsConfigurator(tls));
        return server;
    }

    private static InetSocketAddress address(int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    }

    private static boolean isFree(int port) {
        try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return probe.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
