package dev.toolbus.agent.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.Message;
import java.util.concurrent.ThreadLocalRandom;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.model.http.Connections;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.Context;
import java.time.Duration;
import java.util.List;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One step's request, sent until there is a reply or no reason to send it again. Confined to one Vert.x context. */
final class RetryingModelCall {
    private static final Logger LOG = Logger.getLogger(RetryingModelCall.class);
    private static final int DEFAULT_REPLY_TOKENS = 1024;
    private static final long FIRST_BACKOFF_MS = 500;
    private static final long LONGEST_BACKOFF_MS = 16_000;
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);
    private static final int FREE_RECONNECTS = 3;

    private final Connections connections;
    private final Endpoint endpoint;
    private final Context context;
    private final Relay relay;
    private final ModelProtocol.Codec codec;
    private final ModelRequest asked;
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
            Endpoint endpoint,
            ModelRequest request,
            ReplyListener listener,
            UniEmitter<? super ModelOutcome> emitter) {
        this.connections = connections;
        this.endpoint = endpoint;
        this.context = connections.vertx().getOrCreateContext();
        this.relay = new Relay(listener);
        this.codec = endpoint.codecs.get();
        this.asked = request;
        this.fitted = request;
        this.emitter = emitter;
    }

    static Uni<ModelOutcome> ask(
            Connections connections, Endpoint endpoint, ModelRequest request, ReplyListener listener) {
        return Uni.createFrom().emitter(emitter -> {
            RetryingModelCall call = new RetryingModelCall(connections, endpoint, request, listener, emitter);
            emitter.onTermination(call::cancel);
            call.guarded(call::begin);
        });
    }

    private void begin() {
        Integer contextTokens = endpoint.model.contextTokens();
        if (contextTokens == null || fitInto(contextTokens)) {
            send();
        } else {
            end(Explanations.tooLong(endpoint, contextTokens));
        }
    }

    private void send() {
        if (over) {
            return;
        }
        ModelProtocol.ResponseReader reader = codec.reader(asked, relay);
        exchange =
                new Exchange(connections, reader, endpoint.model.timeoutMs(), reading -> guarded(() -> read(reading)));
        exchange.send(endpoint.address, codec.write(fitted));
    }

    private void read(Reading reading) {
        if (reading instanceof Reading.Understood understood) {
            codec.accepted();
            end(new ModelOutcome.Replied(counted(understood.reply())));
        } else if (reading instanceof Fault fault && !over) {
            relay.restarted();
            if (!recover(fault)) {
                ModelOutcome.Failed failed = Explanations.of(endpoint, fault, retries);
                LOG.warnf("%s (%s)", failed.reason(), endpoint.address);
                end(failed);
            }
        }
    }

    /** A request that is changed to suit the provider is no retry, and does not count against {@code max_retries}. */
    private boolean recover(Fault fault) {
        return switch (fault.kind()) {
            case PASSING -> retry(fault.retryAfter());
            case STALE_CONNECTION -> reconnects++ < FREE_RECONNECTS ? sendAfter(0) : retry(null);
            case OVERFLOW -> shorten() && sendAfter(0);
            case REFUSED -> codec.adaptTo(fault.what(), fitted) && sendAfter(0);
            case BAD_CALL -> {
                String problem = Explanations.badCall(endpoint, fault);
                Reply.ProposedCall call = new Reply.ProposedCall("", "unknown", Json.object(), problem, null);
                end(new ModelOutcome.Replied(counted(new Reply("", List.of(call), null, 0, 0))));
                yield true;
            }
            case BAD_KEY, LASTING -> false;
        };
    }

    private boolean retry(@Nullable Duration askedFor) {
        if (retries == endpoint.model.maxRetries() || (askedFor != null && askedFor.compareTo(LONGEST_WAIT) > 0)) {
            return false;
        }
        long millis = askedFor == null ? Math.min(LONGEST_BACKOFF_MS, FIRST_BACKOFF_MS << retries) : askedFor.toMillis();
        retries++;
        // Runs that were refused together must not come back together.
        return sendAfter(millis + ThreadLocalRandom.current().nextLong(millis / 4 + 1));
    }

    private boolean sendAfter(long millis) {
        retryTimer = context.owner().setTimer(Math.max(1, millis), id -> guarded(this::send));
        return true;
    }

    /** False if what must stay cannot fit, allowing for an estimate that is a third too high. */
    private boolean fitInto(int contextTokens) {
        JsonNode parameters = asked.parameters();
        long reply = parameters.path("max_tokens").asLong(parameters.path("max_completion_tokens").asLong());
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

    /** Budgets and quotas must apply also for a provider that reports no usage. */
    private Reply counted(Reply reply) {
        if (reply.inputTokens() > 0 || reply.outputTokens() > 0) {
            return reply;
        }
        long output = ContextWindow.tokens(reply.text());
        for (Reply.ProposedCall call : reply.calls()) {
            output += ContextWindow.tokens(call.name() + call.arguments());
        }
        long input = ContextWindow.tokens(fitted.messages()) + codec.tokens(fitted.tools());
        return new Reply(reply.text(), reply.calls(), reply.echo(), input, output);
    }

    private void guarded(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            LOG.errorf(e, "Asking model %s failed", endpoint.model.name());
            end(Explanations.internal(endpoint));
        }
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
