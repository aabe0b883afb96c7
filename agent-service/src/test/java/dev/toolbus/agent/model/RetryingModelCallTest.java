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
import dev.toolbus.agent.model.chatcompletions.ChatCompletions;
import dev.toolbus.agent.model.http.Connections;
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
        assertThat(reply.outputTokens()).isEqualTo(2);
    }

    @Test
    void retriesOnTheAskingContextAndTakesBackWhatWasHeard() throws Exception {
        script.add(error(429, "Busy"));
        script.add(stream(textEvent("Good")));
        script.add(HELLO);

        assertThat(reply(ask(endpoint(2), Samples.request())).text()).isEqualTo("Hello");
        assertThat(heard.text).hasToString("Hello");
        assertThat(heard.restarts).isOne();
        assertThat(calledOn).containsExactly(context);
        assertThat(requests.stream().map(HttpServerRequest::connection).distinct())
                .hasSize(1);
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

        assertThat(reply(ask(endpoint, request)).inputTokens()).isGreaterThan(LargeBodies.THRESHOLD);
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
        Model model = new Model("m", url, "id", "SOME_KEY", ToolFormat.NATIVE, maxRetries, timeoutMs, contextTokens);
        return new Endpoint(model, new WatchedProtocol(onEventLoop), Map.of("SOME_KEY", KEY + "\n")::get);
    }

    private CompletableFuture<ModelOutcome> ask(Endpoint endpoint, ModelRequest request) {
        return RetryingModelCall.ask(connections, largeBodies, endpoint, request, heard)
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
