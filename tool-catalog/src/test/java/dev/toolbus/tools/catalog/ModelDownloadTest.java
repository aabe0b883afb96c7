package dev.toolbus.tools.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the build's own script in a process, because that reads the environment. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ModelDownloadTest {
    @TempDir
    Path folder;

    @Test
    void theHubIsAskedThroughTheProxyAndARefusalLeavesNoFile() throws Exception {
        try (ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String hub = "hub.localhost:" + proxy.getLocalPort();
            Process build = build(Map.of(
                    "HF_ENDPOINT", "https://" + hub,
                    "HTTPS_PROXY", "http://ops:p%40ss@127.0.0.1:" + proxy.getLocalPort()));
            try (Socket client = proxy.accept()) {
                String head = new Scanner(client.getInputStream(), UTF_8)
                        .useDelimiter("\r\n\r\n")
                        .next();
                client.getOutputStream().write("HTTP/1.1 403 No\r\n\r\n".getBytes(UTF_8));

                assertThat(head)
                        .contains("CONNECT " + hub, Base64.getEncoder().encodeToString("ops:p@ss".getBytes(UTF_8)));
            }

            assertThat(output(build)).contains("Check the proxy").doesNotContain("ops:");
            assertThat(build.waitFor()).isNotZero();
            assertThat(folder.resolve("kept")).isEmptyDirectory();
        }
    }

    @Test
    void aMirrorThatIsExemptFromTheProxyGivesBothFiles() throws Exception {
        HttpServer mirror = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        mirror.createContext("/", exchange -> {
            String name =
                    Path.of(exchange.getRequestURI().getPath()).getFileName().toString();
            try (exchange;
                    InputStream file = getClass().getResourceAsStream("/embedding-model/" + name)) {
                exchange.sendResponseHeaders(200, 0);
                file.transferTo(exchange.getResponseBody());
            }
        });
        mirror.start();
        try {
            String url = "http://127.0.0.1:" + mirror.getAddress().getPort();
            Process build = build(Map.of("HF_ENDPOINT", url, "https_proxy", url, "NO_PROXY", "127.0.0.1"));

            assertThat(output(build)).contains("BUILD SUCCESSFUL");
            assertThat(folder.resolve("embedding-model").toFile().list())
                    .containsExactlyInAnyOrder("tokenizer.json", "model_quantized.onnx");
        } finally {
            mirror.stop(0);
        }
    }

    private Process build(Map<String, String> environment) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "org.apache.tools.ant.Main",
                        "-Dproject.build.outputDirectory=" + folder,
                        "-f",
                        "src/main/ant/embedding-model.xml"))
                .redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.matches("(?i).*_proxy"));
        builder.environment().putAll(environment);
        builder.environment()
                .put("TOOLBUS_EMBEDDING_DIR", folder.resolve("kept").toString());
        return builder.start();
    }

    private static String output(Process build) throws IOException {
        return new String(build.getInputStream().readAllBytes(), UTF_8);
    }
}
