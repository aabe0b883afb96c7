package dev.toolbus.cli.stack;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;

public final class Probes {
    private static final int TIMEOUT_MILLIS = 5_000;

    private Probes() {}

    /** A service is ready when its health check says so, and anything else when it takes connections. */
    public static boolean isReady(String url) {
        URI address = URI.create(url);
        try {
            if (address.getScheme().startsWith("http")) {
                return isHealthy(URI.create(url + "/q/health/ready"));
            }
            try (Socket socket = new Socket()) {
                socket.connect(new InetSocketAddress(address.getHost(), address.getPort()), TIMEOUT_MILLIS);
                return true;
            }
        } catch (IOException notListening) {
            return false;
        }
    }

    private static boolean isHealthy(URI check) throws IOException {
        var connection = (HttpURLConnection) check.toURL().openConnection();
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        try {
            return connection.getResponseCode() == HttpURLConnection.HTTP_OK;
        } finally {
            connection.disconnect();
        }
    }
}
