package dev.toolbus.e2e.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.e2e.harness.Command;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** A self-signed certificate for 127.0.0.1 and some names. Its PKCS #12 file serves as key store and as trust store. */
record Certificate(Path store) {
    static final String PASSWORD = "for-tests";

    static Certificate of(List<String> hosts) throws IOException, InterruptedException {
        Path store = Command.scratch("certificate").resolve("store.p12");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", store.toString()));
        String options = "-genkeypair -keyalg EC -dname CN=test -validity 2 -storepass %s -ext SAN=ip:127.0.0.1,dns:%s";
        command.addAll(
                List.of(options.formatted(PASSWORD, String.join(",dns:", hosts)).split(" ", -1)));
        Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
        assertThat(keytool.waitFor())
                .as("%s", keytool.inputReader().lines().toList())
                .isZero();
        return new Certificate(store);
    }

    SSLContext server() throws GeneralSecurityException, IOException {
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        return context;
    }

    /** What makes a JVM or an executable trust it. */
    String javaOptions() {
        return "-Djavax.net.ssl.trustStore=%s -Djavax.net.ssl.trustStorePassword=%s".formatted(store, PASSWORD);
    }
}
