package dev.toolbus.e2e.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Passes connections on to a loopback port, until it is told to lose them as a firewall does. */
public final class Forwarder implements AutoCloseable {
    private final ServerSocket listener =
            Unchecked.get(() -> new ServerSocket(0, 128, InetAddress.getLoopbackAddress()));
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final AtomicInteger silencings = new AtomicInteger();

    public Forwarder(int target) {
        threads.execute(() -> accept(target));
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** The connections that are open now pass nothing more, not even a close. New ones work. */
    public void silence() {
        silencings.incrementAndGet();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        threads.shutdownNow();
    }

    private void accept(int target) {
        try {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
                sockets.addAll(List.of(client, server));
                int born = silencings.get();
                threads.execute(() -> pump(client, server, born));
                threads.execute(() -> pump(server, client, born));
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void pump(Socket from, Socket to, int born) {
        byte[] buffer = new byte[65_536];
        try {
            to.setTcpNoDelay(true);
            for (int length; (length = from.getInputStream().read(buffer)) >= 0 && silencings.get() == born; ) {
                to.getOutputStream().write(buffer, 0, length);
            }
            if (silencings.get() == born) {
                to.close();
            }
        } catch (IOException closed) {
            // The other direction has closed it.
        }
    }
}
