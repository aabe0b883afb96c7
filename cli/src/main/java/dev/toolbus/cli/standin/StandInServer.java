package dev.toolbus.cli.standin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.toolbus.cli.support.Json;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Executors;

/** Serves the {@link StandIn} over the Chat Completions protocol, so the platform treats it as it does any model. */
public final class StandInServer {
    public static final String MODEL = "stand-in";

    private static final int MAX_REQUEST_BYTES = 16 << 20;

    private final HttpServer server;

    private StandInServer(HttpServer server) {
        this.server = server;
    }

    public static StandInServer start(String host, int port) throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        HttpServer server = HttpServer.create(new InetSocketAddress(host, port), 256);
        server.createContext("/v1/chat/completions", StandInServer::complete);
        server.createContext("/v1/models", StandInServer::listModels);
        server.setExecutor(Executors.newFixedThreadPool(2));
        server.start();
        return new StandInServer(server);
    }

    public String url() {
        InetSocketAddress address = server.getAddress();
        return "http://%s:%d/v1".formatted(address.getHostString(), address.getPort());
    }

    private static void listModels(HttpExchange exchange) throws IOException {
        ObjectNode list = Json.object().put("object", "list");
        list.putArray("data").addObject().put("id", MODEL).put("object", "model");
        send(exchange, 200, "application/json", list.toString());
    }

    private static void complete(HttpExchange exchange) throws IOException {
        byte[] body = exchange.getRequestBody().readNBytes(MAX_REQUEST_BYTES);
        JsonNode request = Json.parseOrText(new String(body, StandardCharsets.UTF_8));
        if (!request.path("messages").isArray()) {
            ObjectNode refusal = Json.object();
            refusal.putObject("error").put("message", "Send a JSON object with `messages`, of at most 16 MiB.");
            send(exchange, 400, "application/json", refusal.toString());
            return;
        }
        Completion completion = new Completion(StandIn.reply(new Transcript(request)), body.length);
        if (request.path("stream").asBoolean()) {
            send(exchange, 200, "text/event-stream", completion.streamed());
        } else {
            send(exchange, 200, "application/json", completion.whole());
        }
    }

    private static void send(HttpExchange exchange, int status, String type, String text) throws IOException {
        try (exchange) {
            byte[] body = text.getBytes(StandardCharsets.UTF_8);
            exchange.getResponseHeaders().set("Content-Type", type);
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }
}
