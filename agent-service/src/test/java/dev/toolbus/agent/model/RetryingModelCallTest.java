package dev.toolbus.agent.model;

import static dev.toolbus.agent.model.Samples.STOP;
import static dev.toolbus.agent.model.Samples.textEvent;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ModelOutcome;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.model.chatcompletions.ChatCompletions;
import dev.toolbus.agent.model.http.Connections;
import dev.toolbus.agent.model.messages.AnthropicMessages;
import dev.toolbus.agent.model.responses.OpenAiResponses;
import dev.toolbus.protocol.Json;
import io.smallrye.common.vertx.VertxContext;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The client against a provider played on loopback. */
class RetryingModelCallTest {
    private static final String KEY = "sk-very-secret";
    private static final Consumer<HttpServerResponse> HELLO = stream(textEvent("Hello") + STOP);
    private static final String LARGE = "wörd ".repeat(LargeBodies.THRESHOLD);
    private static final Message LONG_ANSWER = new Message.Assistant("word ".repeat(2000), List.of(), null);

    private final Vertx vertx = Vertx.vertx();
    private final Context context = VertxContext.createNewDuplicatedContext(vertx.getOrCreateContext());
    private final Connections connections = new Connections(vertx, new HttpClientOptions());
    private final LargeBodies largeBodies = new LargeBodies(vertx);
    private final Set<String> onEventLoop = ConcurrentHashMap.newKeySet();
    private final Queue<Consumer<HttpServerResponse>> script = new ConcurrentLinkedQueue<>();
    private final List<HttpServerRequest> requests = new CopyOnWriteArrayList<>();
    private final List<String> bodies = new CopyOnWriteArrayList<>();
    private final Set<Context> calledOn = ConcurrentHashMap.newKeySet();
    private final CompletableFuture<Void> firstText = new CompletableFuture<>();
    private final Heard heard = new Heard() {
        @Override
        public void text(String more) {
            calledOn.add(Vertx.currentContext());
            super.text(more);
            firstText.complete(null);
        }

        @Override
        public void call(int index, String name, String argumentsFragment) {
            calledOn.add(Vertx.currentContext());
            assertThat(Context.isOnEventLoopThread()).isTrue();
            super.call(index, name, argumentsFragment);
        }
    };
    private final HeardAttempts attempts = new HeardAttempts();
    private HttpServer server;

    @BeforeEach
    void listen() throws Exception {
        server = await(vertx.createHttpServer()
                .requestHandler(request -> request.body().onSuccess(body -> {
                    requests.add(request);
                    bodies.add(body.toString());
                    script.remove().accept(request.response().setChunked(true));
                }))
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture());
    }

    @AfterEach
    void close() throws Exception {
        await(vertx.close().toCompletionStage().toCompletableFuture());
    }

    @Test
    void sendsTheKeyToThePathAndEstimatesUsageThatIsMissing() throws Exception {
        script.add(HELLO);
        Reply reply = reply(ask(endpoint(0), Samples.request()));

        assertThat(requests.get(0).method() + " " + requests.get(0).uri())
                .isEqualTo("POST /v1/chat/completions?version=1");
        assertThat(requests.get(0).getHeader("Authorization")).isEqualTo("Bearer " + KEY);
        assertThat(reply.text()).isEqualTo("Hello");
        assertThat(reply.tokens().output()).isEqualTo(2);
    }

    @Test
    void retriesOnTheAskingContextAndTakesBackWhatWasHeard() throws Exception {
        script.add(error(429, "Busy"));
        script.add(stream(textEvent("Good")));
        script.add(HELLO);

        assertThat(reply(ask(endpoint(2), Samples.request())).text()).isEqualTo("Hello");
        assertThat(heard.text).hasToString("Hello");
        assertThat(heard.restarts).isOne();
        assertThat(attempts.all)
                .containsExactly(
                        "Model 'm' answered 429: Busy.",
                        "m",
                        "Model 'm' ended its stream in the middle of the reply.",
                        "m");
        assertThat(calledOn).containsExactly(context);
        assertThat(requests.stream().map(HttpServerRequest::connection).distinct())
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
    /v1                    | 'protocol': 'messages'                               | /v1/messages              | x-api-key     | sk-very-secret
    /v1/messages/          | 'protocol': 'messages', 'api_key_header': 'authorization' | /v1/messages         | Authorization | Bearer sk-very-secret
    /v1/responses?v=1      | 'protocol': 'responses'                              | /v1/responses?v=1         | Authorization | Bearer sk-very-secret
    /v1/chat/completions   | 'api_key_header': 'api-key'                          | /v1/chat/completions      | api-key       | sk-very-secret
    """)
    void eachProtocolHasItsPathAndTheKeyGoesInOneHeader(
            String base, String fields, String uri, String header, String value) throws Exception {
        script.add(error(401, "No"));

        failure(ask(endpoint(base, "{'api_key_env': 'SOME_KEY', " + fields + "}"), Samples.request()));

        assertThat(requests.get(0).uri()).isEqualTo(uri);
        assertThat(requests.get(0).getHeader(header)).isEqualTo(value);
        assertThat(requests.get(0).headers().entries())
                .filteredOn(each -> each.getValue().contains(KEY))
                .hasSize(1);
        assertThat(requests.get(0).headers().contains("anthropic-version")).isEqualTo(uri.contains("messages"));
    }

    @Test
    void aServerThatNamesResponsesIsAskedThereFromThenOn() throws Exception {
        Consumer<HttpServerResponse> response =
                stream("{\"output\": [{\"type\": \"message\", \"content\": [{\"text\": \"Hello\"}]}]}");
        script.addAll(List.of(
                error(400, "Function tools are not supported here. Please use /v1/responses instead."),
                error(400, "Unknown parameter: 'seed'."),
                response,
                response,
                HELLO));
        Endpoint endpoint = endpoint("/v1/chat/completions", "{'max_retries': 0}");

        assertThat(reply(ask(
                                endpoint,
                                Samples.with(Samples.request(), ToolChoice.AUTO, "{'seed': 1, 'max_tokens': 9}")))
                        .text())
                .isEqualTo("Hello");
        reply(ask(endpoint, Samples.request()));
        reply(ask(endpoint, Samples.request(List.of(new Message.User("No tools.")), List.of())));

        assertThat(requests)
                .map(HttpServerRequest::uri)
                .containsExactly(
                        "/v1/chat/completions",
                        "/v1/responses",
                        "/v1/responses",
                        "/v1/responses",
                        "/v1/chat/completions");
        assertThat(bodies.get(2)).contains("\"max_output_tokens\":9").doesNotContain("seed");
    }

    @Test
    void onlyAFallbackDoesWithoutAParameterThatItRefuses() throws Exception {
        ModelRequest request = Samples.with(Samples.request(), ToolChoice.AUTO, "{'top_k': 5}");
        script.addAll(
                List.of(error(400, "Unknown parameter: 'top_k'."), error(400, "Unknown parameter: 'top_k'."), HELLO));

        assertThat(failure(ask(endpoint(0), request))).contains("top_k");
        assertThat(reply(ask(new RetryingModelCall.Job(endpoint(0), request, true, true, heard, attempts)))
                        .text())
                .isEqualTo("Hello");
    }

    @Test
    void aLongWaitIsLeftToTheFallback() throws Exception {
        script.add(response ->
                response.setStatusCode(429).putHeader("Retry-After", "20").end());

        assertThat(await(ask(new RetryingModelCall.Job(endpoint(5), Samples.request(), false, false, heard, attempts))))
                .isEqualTo(new ModelOutcome.Failed("Model 'm' answered 429. It asks for a wait of 20 s.", true));
    }

    @Test
    void aFilteredPromptEndsAsFilteredAndCostsNothing() throws Exception {
        script.add(error(400, "ResponsibleAIPolicyViolation"));

        Reply reply = reply(ask(endpoint(5), Samples.request()));

        assertThat(reply.finish()).isEqualTo(Reply.Finish.CONTENT_FILTER);
        assertThat(reply.tokens()).isEqualTo(Reply.TokenCounts.NONE);
    }

    @Test
    void givesUpWithTheProvidersWords() throws Exception {
        script.addAll(List.of(error(503, "Down"), error(503, "Still\\ndown")));

        assertThat(failure(ask(endpoint(1), Samples.request())))
                .isEqualTo("Model 'm' answered 503: Still down. It was asked 2 times.");
    }

    @Test
    void aBadKeyIsNeitherRetriedNorRepeated() throws Exception {
        script.add(error(401, "Wrong key " + KEY));

        assertThat(failure(ask(endpoint(5), Samples.request())))
                .isEqualTo("Model 'm' answered 401: Wrong key [key]. Check the key in SOME_KEY.");
    }

    @Test
    void doesNotWaitForHours() throws Exception {
        script.add(response ->
                response.setStatusCode(429).putHeader("Retry-After", "7200").end());

        assertThat(failure(ask(endpoint(5), Samples.request()))).endsWith("It asks for a wait of 7200 s.");
    }

    @Test
    void keepAliveCommentsDoNotPutOffTheTimeout() throws Exception {
        script.add(response -> vertx.setPeriodic(10, id -> response.write(": working\n\n")));

        assertThat(failure(ask(endpoint(0, 200, null), Samples.request()))).contains("sent nothing for 200 ms");
    }

    @Test
    void doesNotWaitForAStreamToCloseAfterItsEnd() throws Exception {
        script.add(response -> response.write(textEvent("Hello") + STOP));

        assertThat(reply(ask(endpoint(0), Samples.request())).text()).isEqualTo("Hello");
    }

    @Test
    void aKeptConnectionThatTheServerDropsCostsNoRetry() throws Exception {
        script.addAll(List.of(error(400, "stream_options?"), HttpServerResponse::reset, HELLO));

        assertThat(reply(ask(endpoint(0), Samples.request())).text()).isEqualTo("Hello");
    }

    @Test
    void anUnreachableServersAddressIsNotTold() throws Exception {
        Endpoint endpoint = endpoint(0);
        await(server.close().toCompletionStage().toCompletableFuture());

        assertThat(failure(ask(endpoint, Samples.request())))
                .contains("connection was refused")
                .doesNotContain("127.0.0.1");
    }

    @Test
    void cancellingClosesTheConnection() throws Exception {
        CompletableFuture<Void> closed = new CompletableFuture<>();
        script.add(response -> response.closeHandler(closed::complete).write(textEvent("Once upon")));
        CompletableFuture<ModelOutcome> outcome = ask(endpoint(5), Samples.request());
        await(firstText);
        outcome.cancel(false);

        await(closed);
        assertThat(requests).hasSize(1);
    }

    @Test
    void remembersWhatAProviderRefuses() throws Exception {
        Endpoint endpoint = endpoint(0);
        script.addAll(List.of(error(422, "Extra input: stream_options"), HELLO, HELLO));
        reply(ask(endpoint, Samples.request()));
        reply(ask(endpoint, Samples.request()));

        assertThat(bodies).map(body -> body.contains("stream_options")).containsExactly(true, false, false);
    }

    @Test
    void aCallThatTheProviderRefusedGoesBackToTheModel() throws Exception {
        script.add(error(400, "tool_use_failed: no city"));

        assertThat(reply(ask(endpoint(0), Samples.request())).calls().get(0).problem())
                .contains("no city");
    }

    @Test
    void leavesOutOldTurnsOnOverflowUntilNoneRemain() throws Exception {
        script.addAll(List.of(error(400, "Over the context length"), error(400, "Over the context length")));
        ModelRequest request = Samples.request(new Message.User("Old"), LONG_ANSWER, new Message.User("New"));

        assertThat(failure(ask(endpoint(0), request))).contains("Over the context length", "No earlier turn");
        assertThat(bodies).map(body -> body.contains("Old")).containsExactly(true, false);
    }

    @Test
    void fitsAKnownContextBeforeAsking() throws Exception {
        script.add(HELLO);
        Endpoint small = endpoint(0, 60_000, 1000);
        reply(ask(small, Samples.request(new Message.User("Old"), LONG_ANSWER, new Message.User("New"))));

        assertThat(failure(ask(small, Samples.request(new Message.User("word ".repeat(2000))))))
                .contains("1000 tokens");
        assertThat(bodies).singleElement().asString().contains("New").doesNotContain("Old");
    }

    @Test
    void requestsDoNotQueueForConnections() throws Exception {
        int together = 200;
        List<HttpServerResponse> held = new CopyOnWriteArrayList<>();
        Consumer<HttpServerResponse> answerAllAtOnce = response -> {
            held.add(response);
            if (held.size() == together) {
                held.forEach(HELLO);
            }
        };
        Stream.generate(() -> answerAllAtOnce).limit(together).forEach(script::add);
        Endpoint endpoint = endpoint(0);

        for (CompletableFuture<ModelOutcome> outcome : Stream.generate(() -> ask(endpoint, Samples.request()))
                .limit(together)
                .toList()) {
            assertThat(reply(outcome).text()).isEqualTo("Hello");
        }
    }

    @Test
    void aSmallCallNeverLeavesItsEventLoop() throws Exception {
        script.addAll(List.of(error(422, "Extra input: stream_options"), HELLO));
        reply(ask(endpoint(0, 60_000, 100_000), Samples.request()));

        assertThat(onEventLoop).containsExactlyInAnyOrder("tokens", "write", "adaptTo", "finish");
    }

    @Test
    void aLargeRequestIsFittedAndWrittenElsewhereToTheSameBytes() throws Exception {
        script.addAll(List.of(error(400, "Over the context length"), error(422, "Extra input: stream_options"), HELLO));
        ModelRequest request = Samples.request(
                new Message.User("Old"), new Message.Assistant(LARGE, List.of(), null), new Message.User(LARGE));
        Endpoint endpoint = endpoint(0, 60_000, 100_000_000);
        byte[] expected = new ChatCompletions().codecsFor(endpoint.model).get().write(request);

        assertThat(reply(ask(endpoint, request)).tokens().input()).isGreaterThan(LargeBodies.THRESHOLD);
        assertThat(bodies.get(0).getBytes(UTF_8)).isEqualTo(expected);
        assertThat(bodies).map(body -> body.contains("Old")).containsExactly(true, false, false);
        assertThat(bodies).map(body -> body.contains("stream_options")).containsExactly(true, true, false);
        assertThat(onEventLoop).isEmpty();
        assertThat(calledOn).containsExactly(context);
    }

    @ParameterizedTest
    @ValueSource(strings = {"one body", "one event", "one event, then a broken connection", "many events"})
    void largeArgumentsAreParsedElsewhereAndHeardHere(String form) throws Exception {
        String arguments = Json.object().put("text", LARGE).toString();
        int piece = form.equals("many events") ? 10_000 : arguments.length();
        StringBuilder events = new StringBuilder();
        for (int from = 0; from < arguments.length(); from += piece) {
            events.append(
                    Samples.event(writeCall(arguments.substring(from, Math.min(from + piece, arguments.length())))));
        }
        script.add(
                switch (form) {
                    case "one body" -> stream("{\"choices\": [{\"message\": " + writeCall(arguments) + "}]}");
                    case "one event", "many events" -> stream(events + STOP);
                    default -> response -> response.write(events + STOP).onComplete(written -> response.reset());
                });

        Reply reply = reply(ask(endpoint(0), Samples.request()));

        assertThat(reply.calls().get(0).arguments().path("text").asText()).isEqualTo(LARGE);
        assertThat(heard.calls).containsExactly("write " + arguments);
        assertThat(onEventLoop).containsExactly("write");
        assertThat(calledOn).containsExactly(context);
    }

    private static ObjectNode writeCall(String arguments) {
        ObjectNode message = Json.object();
        message.putArray("tool_calls")
                .addObject()
                .putObject("function")
                .put("name", "write")
                .put("arguments", arguments);
        return message;
    }

    private static Consumer<HttpServerResponse> stream(String events) {
        return response -> response.end(events);
    }

    private static Consumer<HttpServerResponse> error(int status, String message) {
        return response -> response.setStatusCode(status)
                .putHeader("Retry-After", "0")
                .end("{\"error\": {\"message\": \"" + message + "\"}}");
    }

    private Endpoint endpoint(int maxRetries) {
        return endpoint(maxRetries, 60_000, null);
    }

    private Endpoint endpoint(int maxRetries, long timeoutMs, Integer contextTokens) {
        String url = "http://127.0.0.1:" + server.actualPort() + "/v1/?version=1";
        Model model = Samples.model(
                "m",
                url,
                "{'api_key_env': 'SOME_KEY', 'max_retries': %d, 'timeout_ms': %d, 'context_tokens': %s}"
                        .formatted(maxRetries, timeoutMs, contextTokens));
        return endpoint(model);
    }

    private Endpoint endpoint(String path, String fields) {
        return endpoint(Samples.model("m", "http://127.0.0.1:" + server.actualPort() + path, fields));
    }

    private Endpoint endpoint(Model model) {
        Map<Protocol, ModelProtocol> protocols = Map.of(
                Protocol.CHAT_COMPLETIONS,
                new WatchedProtocol(onEventLoop),
                Protocol.RESPONSES,
                new OpenAiResponses(),
                Protocol.MESSAGES,
                new AnthropicMessages());
        return new Endpoint(model, protocols, Map.of("SOME_KEY", KEY + "\n")::get);
    }

    private CompletableFuture<ModelOutcome> ask(Endpoint endpoint, ModelRequest request) {
        return ask(new RetryingModelCall.Job(endpoint, request, false, true, heard, attempts));
    }

    private CompletableFuture<ModelOutcome> ask(RetryingModelCall.Job job) {
        return RetryingModelCall.ask(connections, largeBodies, job)
                .invoke(() -> calledOn.add(Vertx.currentContext()))
                .runSubscriptionOn(task -> context.runOnContext(ignored -> task.run()))
                .subscribeAsCompletionStage();
    }

    private static Reply reply(CompletableFuture<ModelOutcome> outcome) throws Exception {
        assertThat(await(outcome)).isInstanceOf(ModelOutcome.Replied.class);
        return ((ModelOutcome.Replied) await(outcome)).reply();
    }

    private static String failure(CompletableFuture<ModelOutcome> outcome) throws Exception {
        return ((ModelOutcome.Failed) await(outcome)).reason();
    }

    private static <T> T await(CompletableFuture<T> future) throws Exception {
        return future.get(60, SECONDS);
    }
}
