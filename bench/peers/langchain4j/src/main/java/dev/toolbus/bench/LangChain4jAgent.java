package dev.toolbus.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.http.client.jdk.JdkHttpClient;
import dev.langchain4j.model.openai.OpenAiChatModel;
import dev.langchain4j.service.AiServices;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.Executors;

/** An AI service with a thread for each run. Nothing is stored. */
public final class LangChain4jAgent {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int BACKLOG = 128;

    public interface Assistant {
        String answer(String input);
    }

    public static final class Calculator {
        @Tool("Adds whole numbers.")
        public Map<String, Long> calculator(String expression) {
            long sum = Arrays.stream(expression.split("\\+"))
                    .mapToLong(term -> Long.parseLong(term.strip()))
                    .sum();
            return Map.of("result", sum);
        }
    }

    private LangChain4jAgent() {}

    public static void main(String[] args) throws IOException {
        Assistant assistant = AiServices.builder(Assistant.class)
                .chatModel(model())
                .tools(new Calculator())
                .build();
        int port = Integer.parseInt(System.getenv("PORT"));
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), BACKLOG);
        server.createContext("/", exchange -> answer(assistant, exchange));
        server.setExecutor(Executors.newCachedThreadPool());
        server.start();
    }

    private static OpenAiChatModel model() {
        // By default the client would offer the model an upgrade to HTTP/2 with every request.
        HttpClient.Builder http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
        return OpenAiChatModel.builder()
                .httpClientBuilder(JdkHttpClient.builder().httpClientBuilder(http))
                .baseUrl(System.getenv("MODEL_URL"))
                .modelName("bench")
                .build();
    }

    private static void answer(Assistant assistant, HttpExchange exchange) throws IOException {
        try (exchange) {
            String input =
                    JSON.readTree(exchange.getRequestBody()).path("input").asText();
            byte[] reply = JSON.writeValueAsBytes(Map.of("output", assistant.answer(input)));
            exchange.sendResponseHeaders(200, reply.length);
            exchange.getResponseBody().write(reply);
        }
    }
}
