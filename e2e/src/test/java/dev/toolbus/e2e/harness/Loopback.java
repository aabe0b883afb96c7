package dev.toolbus.e2e.harness;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** An HTTP server that plays an outside service. Each request has a thread of its own, so a handler may block. */
public final class Loopback implements AutoCloseable {
    private static final int BLOCK = 10;

    /** Below the ports that stacks and outgoing connections pick; the pid keeps two test runs apart. */
    private static final AtomicInteger NEXT_BLOCK =
            new AtomicInteger(10_000 + (int) (ProcessHandle.current().pid() % 40) * 20 * BLOCK);

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;

    public Loopback(HttpHandler handler) {
        this(0, handler);
    }

    public Loopback(int port, HttpHandler handler) {
        server = Unchecked.get(
                () -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 1024));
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
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private static boolean isFree(int port) {
        try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return probe.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
