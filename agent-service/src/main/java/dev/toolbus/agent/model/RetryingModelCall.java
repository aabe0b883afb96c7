package dev.toolbus.agent.model;

import static java.util.Objects.requireNonNull;

import dev.toolbus.agent.engine.commands.AttemptListener;
import dev.toolbus.agent.engine.commands.ModelOutcome;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.Reply;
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
 * One step's request to one model, sent until there is a reply or no reason to send it again. It runs on one Vert.x context. Work on
 * a large request is done on another thread, one piece at a time.
 */
final class RetryingModelCall {
    private static final Logger LOG = Logger.getLogger(RetryingModelCall.class);
    private static final long FIRST_BACKOFF_MS = 500;
    private static final long LONGEST_BACKOFF_MS = 16_000;
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);
    private static final Duration LONGEST_WAIT_WITH_FALLBACK = Duration.ofSeconds(2);
    private static final int FREE_RECONNECTS = 3;

    /**
     * What to ask of which model.
     *
     * @param standsIn it is a fallback, so the agent's parameters were not written for it
     * @param last no fallback is left after it
     */
    record Job(
            Endpoint endpoint,
            ModelRequest request,
            boolean standsIn,
            boolean last,
            ReplyListener listener,
            AttemptListener attempts) {}

    private final Connections connections;
    private final LargeBodies largeBodies;
    private final Job job;
    private final Endpoint endpoint;
    private final Context context;
    private final Relay relay;
    private final FittedRequest fitted;
    private final boolean large;
    private final UniEmitter<? super ModelOutcome> emitter;

    private Endpoint.Route route;
    private ModelProtocol.Codec codec;
    private @Nullable Exchange exchange;
    private int retries;
    private int reconnects;
    private long retryTimer = -1;
    private volatile boolean over;

    private RetryingModelCall(
            Connections connections, LargeBodies largeBodies, Job job, UniEmitter<? super ModelOutcome> emitter) {
        this.connections = connections;
        this.largeBodies = largeBodies;
        this.job = job;
        this.endpoint = job.endpoint();
        this.context = connections.vertx().getOrCreateContext();
        this.relay = new Relay(job.listener());
        this.route = endpoint.routeFor(job.request());
        this.codec = route.codecs().get();
        this.large = LargeBodies.isLarge(job.request());
        this.fitted = new FittedRequest(job.request());
        this.emitter = emitter;
    }

    static Uni<ModelOutcome> ask(Connections connections, LargeBodies largeBodies, Job job) {
        return Uni.createFrom().emitter(emitter -> {
            RetryingModelCall call = new RetryingModelCall(connections, largeBodies, job, emitter);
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
        compute(large, () -> fitted.fitInto(contextTokens, toolTokens()), fits -> {
            if (fits) {
                send();
            } else {
                end(Explanations.tooLong(endpoint, contextTokens));
            }
        });
    }

    /** The body is written anew for each attempt, so that no copy is kept while the model thinks or a retry waits. */
    private void send() {
        compute(large, () -> Buffer.buffer(codec.write(fitted.get())), body -> {
            exchange = new Exchange(
                    connections,
                    largeBodies,
                    codec.reader(job.request(), relay),
                    relay,
                    large,
                    endpoint.model.timeoutMs(),
                    reading -> guarded(() -> read(reading)));
            exchange.send(route.address(), body);
        });
    }

    private void read(Reading reading) {
        boolean anythingLarge = requireNonNull(exchange).isLarge();
        exchange = null;
        if (reading instanceof Reading.Understood understood) {
            codec.accepted();
            endpoint.accepted(route, job.request());
            if (understood.reportedUsage()) {
                end(priced(understood.reply()));
            } else {
                endWithEstimate(understood.reply(), anythingLarge);
            }
        } else if (reading instanceof Fault fault && !over) {
            relay.restarted();
            recover(fault);
        }
    }

    private void recover(Fault fault) {
        Endpoint.Route named = endpoint.redirect(route, fault);
        if (named != null) {
            route = named;
            codec = named.codecs().get();
            sendAgain(fault, 0);
            return;
        }
        switch (fault.kind()) {
            case PASSING -> retry(fault);
            case STALE_CONNECTION -> {
                if (reconnects++ < FREE_RECONNECTS) {
                    // It never reached the model, so it was no attempt.
                    after(0, this::send);
                } else {
                    retry(fault);
                }
            }
            case OVERFLOW -> sendChanged(fault, fitted::shorten);
            case REFUSED -> sendChanged(fault, () -> adaptTo(fault.what()));
            case BAD_CALL -> {
                String problem = Explanations.badCall(endpoint, fault);
                Reply.ProposedCall call = new Reply.ProposedCall("", "unknown", Json.object(), problem, null);
                endWithEstimate(
                        new Reply("", List.of(call), null, Reply.Finish.COMPLETE, null, Reply.TokenCounts.NONE), large);
            }
            case FILTERED ->
                end(priced(new Reply("", List.of(), null, Reply.Finish.CONTENT_FILTER, null, Reply.TokenCounts.NONE)));
            case BAD_KEY, QUOTA, LASTING -> giveUp(fault);
        }
    }

    /** A parameter is given up only where the agent's author did not choose the model or the protocol. */
    private boolean adaptTo(String refusal) {
        return codec.adaptTo(refusal, fitted.get())
                || ((job.standsIn() || !endpoint.isOwn(route)) && fitted.dropParameterNamedIn(refusal));
    }

    /** A request that is changed to suit the provider is no retry, and does not count against {@code max_retries}. */
    private void sendChanged(Fault fault, Supplier<Boolean> change) {
        compute(large, change, changed -> {
            if (changed) {
                sendAgain(fault, 0);
            } else {
                giveUp(fault);
            }
        });
    }

    private void retry(Fault fault) {
        Duration askedFor = fault.retryAfter();
        Duration patience = job.last() ? LONGEST_WAIT : LONGEST_WAIT_WITH_FALLBACK;
        if (retries == endpoint.model.maxRetries() || (askedFor != null && askedFor.compareTo(patience) > 0)) {
            giveUp(fault);
            return;
        }
        long millis =
                askedFor == null ? Math.min(LONGEST_BACKOFF_MS, FIRST_BACKOFF_MS << retries) : askedFor.toMillis();
        retries++;
        // Runs that were refused together must not come back together.
        sendAgain(fault, millis + ThreadLocalRandom.current().nextLong(millis / 4 + 1));
    }

    private void sendAgain(Fault fault, long millis) {
        job.attempts().failed(Explanations.ofAttempt(endpoint, fault));
        after(millis, () -> {
            job.attempts().began(endpoint.model.name());
            send();
        });
    }

    private void after(long millis, Runnable step) {
        retryTimer = context.owner().setTimer(Math.max(1, millis), id -> guarded(step));
    }

    private void giveUp(Fault fault) {
        ModelOutcome.Failed failed = Explanations.of(endpoint, fault, retries);
        LOG.warnf("%s (%s)", failed.reason(), route.address());
        end(failed);
    }

    private void endWithEstimate(Reply reply, boolean anythingLarge) {
        compute(anythingLarge, () -> priced(fitted.withEstimatedUsage(reply, toolTokens())), this::end);
    }

    private ModelOutcome priced(Reply reply) {
        Prices prices = endpoint.model.prices();
        return new ModelOutcome.Replied(
                reply, endpoint.model.name(), prices == null ? null : prices.costOf(reply.tokens()));
    }

    private long toolTokens() {
        return codec.tokens(job.request().tools());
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
