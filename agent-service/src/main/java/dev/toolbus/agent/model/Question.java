package dev.toolbus.agent.model;

import dev.toolbus.agent.engine.commands.ModelOutcome;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.model.http.Connections;
import dev.toolbus.agent.model.http.Exchange;
import dev.toolbus.agent.model.reply.Fault;
import dev.toolbus.agent.model.reply.Reading;
import dev.toolbus.agent.model.reply.ReplyReader;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.Context;
import java.time.Duration;
import java.util.List;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One step's question, asked until there is a reply or no reason to ask again. Confined to one Vert.x context. */
final class Question {
    private static final Logger LOG = Logger.getLogger(Question.class);

    private final Connections connections;
    private final Endpoint endpoint;
    private final Context context;
    private final Relay relay;
    private final Wording wording;
    private final Backoff backoff;
    private final UniEmitter<? super ModelOutcome> emitter;
    private @Nullable Exchange exchange;
    private long retryTimer = -1;
    private volatile boolean over;

    private Question(
            Connections connections,
            Endpoint endpoint,
            ModelRequest request,
            ReplyListener listener,
            UniEmitter<? super ModelOutcome> emitter) {
        this.connections = connections;
        this.endpoint = endpoint;
        this.context = connections.vertx().getOrCreateContext();
        this.relay = new Relay(listener);
        this.wording = new Wording(request, endpoint.dialect());
        this.backoff = new Backoff(endpoint.model.maxRetries());
        this.emitter = emitter;
    }

    static Uni<ModelOutcome> ask(
            Connections connections, Endpoint endpoint, ModelRequest request, ReplyListener listener) {
        return Uni.createFrom().emitter(emitter -> {
            Question question = new Question(connections, endpoint, request, listener, emitter);
            emitter.onTermination(question::cancel);
            question.guarded(question::begin);
        });
    }

    private void begin() {
        Integer contextTokens = endpoint.model.contextTokens();
        if (contextTokens == null || wording.fitInto(contextTokens)) {
            send();
        } else {
            end(Explanations.tooLong(endpoint, contextTokens));
        }
    }

    private void send() {
        if (over) {
            return;
        }
        ReplyReader reader = new ReplyReader(wording.asked(), wording.dialect().origin(), relay);
        exchange =
                new Exchange(connections, reader, endpoint.model.timeoutMs(), reading -> guarded(() -> read(reading)));
        exchange.send(endpoint.address, wording.body());
    }

    private void read(Reading reading) {
        if (reading instanceof Reading.Understood understood) {
            endpoint.learnFrom(wording.dialect());
            end(new ModelOutcome.Replied(counted(understood.reply())));
        } else if (reading instanceof Fault fault && !over) {
            relay.restarted();
            if (!recover(fault)) {
                ModelOutcome.Failed failed = Explanations.of(endpoint, fault, backoff.retries());
                LOG.warnf("%s (%s)", failed.reason(), endpoint.address);
                end(failed);
            }
        }
    }

    /** A request that is changed to suit the provider is no retry, and does not count against {@code max_retries}. */
    private boolean recover(Fault fault) {
        return switch (fault.kind()) {
            case PASSING -> sendAfter(backoff.next(fault.retryAfter()));
            case STALE_CONNECTION -> sendAfter(backoff.afterStaleConnection());
            case OVERFLOW -> wording.shorten() && sendAfter(Duration.ZERO);
            case REFUSED -> wording.adaptTo(fault.what()) && sendAfter(Duration.ZERO);
            case BAD_CALL -> {
                String problem = Explanations.badCall(endpoint, fault);
                Reply.ProposedCall call = new Reply.ProposedCall("", "unknown", Json.object(), problem, null);
                end(new ModelOutcome.Replied(counted(new Reply("", List.of(call), null, 0, 0))));
                yield true;
            }
            case BAD_KEY, LASTING -> false;
        };
    }

    private boolean sendAfter(@Nullable Duration wait) {
        if (wait != null) {
            retryTimer = context.owner().setTimer(Math.max(1, wait.toMillis()), id -> guarded(this::send));
        }
        return wait != null;
    }

    /** Budgets and quotas must hold also for a provider that reports no usage. */
    private Reply counted(Reply reply) {
        if (reply.inputTokens() > 0 || reply.outputTokens() > 0) {
            return reply;
        }
        long output = ContextWindow.tokens(reply.text());
        for (Reply.ProposedCall call : reply.calls()) {
            output += ContextWindow.tokens(call.name() + call.arguments());
        }
        return new Reply(reply.text(), reply.calls(), reply.echo(), wording.tokens(), output);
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
