package dev.toolbus.cli.stack;

import dev.toolbus.cli.support.Failure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** Hands out loopback ports. A name keeps its port across starts while that is free, so that users' tools reconnect. */
final class Ports {
    static final String HOST = "127.0.0.1";

    // Below the range of outgoing connections, any of which could take the port of a process that is restarting.
    private static final int LOWEST = 20_000;
    private static final int HIGHEST = 32_000;

    private final Memory memory;
    private final Set<Integer> given = new HashSet<>();

    Ports(Memory memory) {
        this.memory = memory;
    }

    static String url(int port) {
        return "http://" + HOST + ":" + port;
    }

    int exactly(int port) {
        if (!take(port)) {
            throw new Failure("port %d is taken. Stop what listens there, or choose another with --port.", port);
        }
        return port;
    }

    int free(String name) {
        int port = memory.recall("ports", name).asInt();
        for (int attempt = 0; port == 0 || !take(port); attempt++) {
            if (attempt == 100) {
                throw new Failure("cannot listen on %s: no port from %d to %d is free.", HOST, LOWEST, HIGHEST);
            }
            port = ThreadLocalRandom.current().nextInt(LOWEST, HIGHEST);
        }
        memory.keep("ports", name, port);
        return port;
    }

    private boolean take(int port) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(InetAddress.getAllByName(HOST)[0], port));
            return given.add(port);
        } catch (IOException taken) {
            return false;
        }
    }
}
