package dev.toolbus.e2e.network;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Base64;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** An HTTP proxy that asks for a password. Whichever host a client names, its tunnel leads to one loopback port. */
final class TunnelProxy implements AutoCloseable {
    private static final String LOGIN = Base64.getEncoder().encodeToString("ops:p@ss".getBytes(UTF_8));

    private final ServerSocket listener = new ServerSocket(0, 128, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Set<String> hosts = ConcurrentHashMap.newKeySet();

    TunnelProxy(int target) throws IOException {
        threads.execute(() -> accept(target));
    }

    String url() {
        return "http://ops:p%40ss@127.0.0.1:" + listener.getLocalPort();
    }

    /** Those for which it has opened a tunnel. */
    Set<String> hosts() {
        return hosts;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }

    private void accept(int target) {
        try {
            while (true) {
                Socket client = listener.accept();
                threads.execute(() -> serve(client, target));
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void serve(Socket client, int target) {
        try (client;
                Socket server = new Socket(InetAddress.getLoopbackAddress(), target)) {
            StringBuilder head = new StringBuilder();
            for (int next;
                    head.indexOf("\r\n\r\n") < 0
                            && (next = client.getInputStream().read()) >= 0; ) {
                head.append((char) next);
            }
            if (head.indexOf("CONNECT ") != 0 || head.indexOf("Basic " + LOGIN) < 0) {
                client.getOutputStream().write("HTTP/1.1 407 Log in\r\n\r\n".getBytes(US_ASCII));
                return;
            }
            hosts.add(head.substring("CONNECT ".length(), head.indexOf(":")));
            client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(US_ASCII));
            threads.execute(() -> pump(server, client));
            pump(client, server);
        } catch (IOException closed) {
            // The client has gone.
        }
    }

    private static void pump(Socket from, Socket to) {
        try (to) {
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException closed) {
            // The other direction has closed it.
        }
    }
}
