package dev.toolbus.agent.model;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.engine.commands.ModelOutcome;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.model.http.Connections;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One step's request, sent until there is a reply or no reason to send it again. It runs on one Vert.x context. Work on
 * a large request is done on another thread, one piece at a time.
 */
final class RetryingModelCall {
    private static final Logger LOG = Logger.getLogger(RetryingModelCall.class);
    private static final int DEFAULT_REPLY_TOKENS = 1024;
    private static final long FIRST_BACKOFF_MS = 500;
    private static final long LONGEST_BACKOFF_MS = 16_000;
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);
    private static final int FREE_RECONNECTS = 3;

    private final Connections connections;
    private final LargeBodies largeBodies;
    private final Endpoint endpoint;
    private final Context context;
    private final Relay relay;
    private final ModelProtocol.Codec codec;
    private final ModelRequest asked;
    private final boolean large;
    private final UniEmitter<? super ModelOutcome> emitter;
    /** What is sent: {@code asked}, less what does not fit the context. */
    private ModelRequest fitted;

    private @Nullable Exchange exchange;
    private int retries;
    private int reconnects;
    private long retryTimer = -1;
    private volatile boolean over;

    private RetryingModelCall(
            Connections connections,
            LargeBodies largeBodies,
            Endpoint endpoint,
            ModelRequest request,
            ReplyListener listener,
            UniEmitter<? super ModelOutcome> emitter) {
        this.connections = connections;
        this.largeBodies = largeBodies;
        this.endpoint = endpoint;
        this.context = connections.vertx().getOrCreateContext();
        this.relay = new Relay(listener);
        this.codec = endpoint.codecs.get();
        this.asked = request;
        this.large = LargeBodies.isLarge(request);
        this.fitted = request;
        this.emitter = emitter;
    }

    static Uni<ModelOutcome> ask(
            Connections connections,
            LargeBodies largeBodies,
            Endpoint endpoint,
            ModelRequest request,
            ReplyListener listener) {
        return Uni.createFrom().emitter(emitter -> {
            RetryingModelCall call =
                    new RetryingModelCall(connections, largeBodies, endpoint, request, listener, emitter);
            emitter.onTermination(call::cancel);
            call.guarded(call::begin);
        });
    }

    private void begin() {
        Integer contextTokens = endpoint.model.contextTokens();
        if (contextTokens == null) {
            send();
            return;
        }
        compute(large, () -> fitInto(contextTokens), fits -> {
            if (fits) {
                send();
            } else {
                end(Explanations.tooLong(endpoint, contextTokens));
            }
        });
    }

    /** The body is written anew for each attempt, so that no copy is kept while the model thinks or a retry waits. */
    private void send() {
        compute(large, () -> Buffer.buffer(codec.write(fitted)), body -> {
            exchange = new Exchange(
                    connections,
                    largeBodies,
                    codec.reader(asked, relay),
                    relay,
                    large,
                    endpoint.model.timeoutMs(),
                    reading -> guarded(() -> read(reading)));
            exchange.send(endpoint.address, body);
        });
    }

    private void read(Reading reading) {
        boolean anythingLarge = requireNonNull(exchange).isLarge();
        exchange = null;
        if (reading instanceof Reading.Understood understood) {
            codec.accepted();
            reply(understood.reply(), anythingLarge);
        } else if (reading instanceof Fault fault && !over) {
            relay.restarted();
            recover(fault);
        }
    }

    private void recover(Fault fault) {
        switch (fault.kind()) {
            case PASSING -> retry(fault);
            case STALE_CONNECTION -> {
                if (reconnects++ < FREE_RECONNECTS) {
                    sendAfter(0);
                } else {
                    retry(fault);
                }
            }
            case OVERFLOW -> sendChanged(fault, this::shorten);
            case REFUSED -> sendChanged(fault, () -> codec.adaptTo(fault.what(), fitted));
            case BAD_CALL -> {
                String problem = Explanations.badCall(endpoint, fault);
                Reply.ProposedCall call = new Reply.ProposedCall("", "unknown", Json.object(), problem, null);
                reply(new Reply("", List.of(call), null, 0, 0), large);
            }
            case BAD_KEY, LASTING -> giveUp(fault);
        }
    }

    /** A request that is changed to suit the provider is no retry, and does not count against {@code max_retries}. */
    private void sendChanged(Fault fault, Supplier<Boolean> change) {
        compute(large, change, changed -> {
            if (changed) {
                sendAfter(0);
            } else {
                giveUp(fault);
            }
        });
    }

    private void retry(Fault fault) {
        Duration askedFor = fault.retryAfter();
        if (retries == endpoint.model.maxRetries() || (askedFor != null && askedFor.compareTo(LONGEST_WAIT) > 0)) {
            giveUp(fault);
            return;
        }
        long millis =
                askedFor == null ? Math.min(LONGEST_BACKOFF_MS, FIRST_BACKOFF_MS << retries) : askedFor.toMillis();
        retries++;
        // Runs that were refused together must not come back together.
        sendAfter(millis + ThreadLocalRandom.current().nextLong(millis / 4 + 1));
    }

    private void sendAfter(long millis) {
        retryTimer = context.owner().setTimer(Math.max(1, millis), id -> guarded(this::send));
    }

    private void giveUp(Fault fault) {
        ModelOutcome.Failed failed = Explanations.of(endpoint, fault, retries);
        LOG.warnf("%s (%s)", failed.reason(), endpoint.address);
        end(failed);
    }

    /** False if what must stay cannot fit, allowing for an estimate that is a third too high. */
    private boolean fitInto(int contextTokens) {
        JsonNode parameters = asked.parameters();
        long reply = parameters
                .path("max_tokens")
                .asLong(parameters.path("max_completion_tokens").asLong());
        long kept = reply > 0 ? Math.min(reply, contextTokens / 2) : Math.min(DEFAULT_REPLY_TOKENS, contextTokens / 8);
        long tools = codec.tokens(asked.tools());
        return (trimTo(contextTokens - kept - tools) + tools) * 3 / 4 <= contextTokens;
    }

    /** Leaves out a third. False if there is nothing left to leave out. */
    private boolean shorten() {
        long before = ContextWindow.tokens(fitted.messages());
        return trimTo(before * 2 / 3) < before;
    }

    /** Returns the tokens of the messages that remain. */
    private long trimTo(long tokens) {
        List<Message> messages = ContextWindow.fit(fitted.messages(), tokens);
        fitted = new ModelRequest(asked.model(), messages, asked.tools(), asked.toolChoice(), asked.parameters());
        return ContextWindow.tokens(messages);
    }

    /** Budgets and quotas must apply also to a provider that reports no usage. */
    private void reply(Reply reply, boolean anythingLarge) {
        if (reply.inputTokens() > 0 || reply.outputTokens() > 0) {
            end(new ModelOutcome.Replied(reply));
        } else {
            compute(anythingLarge, () -> new ModelOutcome.Replied(withEstimatedUsage(reply)), this::end);
        }
    }

    private Reply withEstimatedUsage(Reply reply) {
        long output = ContextWindow.tokens(reply.text());
        for (Reply.ProposedCall call : reply.calls()) {
            output += ContextWindow.tokens(call.name() + call.arguments());
        }
        long input = ContextWindow.tokens(fitted.messages()) + codec.tokens(fitted.tools());
        return new Reply(reply.text(), reply.calls(), reply.echo(), input, output);
    }

    /** {@code then} runs on the call's context, unless the call is over by that time. */
    private <T> void compute(boolean offload, Supplier<T> work, Consumer<T> then) {
        if (over) {
            return;
        }
        if (!offload) {
            then.accept(work.get());
            return;
        }
        largeBodies.offload(work).onFailure(this::broken).onSuccess(result -> {
            if (!over) {
                guarded(() -> then.accept(result));
            }
        });
    }

    private void guarded(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            broken(e);
        }
    }

    private void broken(Throwable cause) {
        LOG.errorf(cause, "Asking model %s failed", endpoint.model.name());
        end(Explanations.internal(endpoint));
    }

    private void end(ModelOutcome outcome) {
        over = true;
        emitter.complete(outcome);
    }

    /** From any thread. */
    private void cancel() {
        if (over) {
            return;
        }
        over = true;
        relay.mute();
        context.runOnContext(ignored -> {
            context.owner().cancelTimer(retryTimer);
            if (exchange != null) {
                exchange.abort();
            }
        });
    }
}
