package dev.toolbus.agent.model;

import dev.toolbus.agent.model.Fault.Kind;
import dev.toolbus.agent.model.ModelProtocol.ResponseReader;
import dev.toolbus.agent.model.http.Address;
import dev.toolbus.agent.model.http.Connections;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP request to a model. Unless aborted, it gives exactly one {@link Reading}. It is confined to the Vert.x
 * context that sends it, on which Vert.x also runs its handlers and timers. Only the parsing of something large leaves
 * that context, and whatever arrives meanwhile waits in order.
 */
final class Exchange {
    private static final Logger LOG = Logger.getLogger(Exchange.class);
    private static final int MAX_ERROR_BYTES = 64 << 10;
    private static final int MAX_WAITING_CHUNKS = 16;
    private static final long LONGEST_REPLY_MS = Duration.ofHours(1).toMillis();

    private final Connections connections;
    private final LargeBodies largeBodies;
    private final ResponseReader reader;
    private final Relay relay;
    private final boolean largeRequest;
    private final Queue<Runnable> waiting = new ArrayDeque<>(0);
    private final long timeoutMs;
    private final long began = now();
    private @Nullable Consumer<Reading> onReading;
    private @Nullable HttpClientRequest request;
    private long lastProgress = began;
    private long timer = -1;
    private boolean offloaded;
    private boolean disconnected;
    private @Nullable HttpClientResponse paused;

    /** {@code relay} is the listener of {@code reader}. */
    Exchange(
            Connections connections,
            LargeBodies largeBodies,
            ResponseReader reader,
            Relay relay,
            boolean largeRequest,
            long timeoutMs,
            Consumer<Reading> onReading) {
        this.connections = connections;
        this.largeBodies = largeBodies;
        this.reader = reader;
        this.relay = relay;
        this.largeRequest = largeRequest;
        this.timeoutMs = timeoutMs;
        this.onReading = onReading;
    }

    void send(Address address, Buffer body) {
        watch(timeoutMs);
        connections.open(address).onComplete(opened -> post(opened, body), e -> fail(NetworkFaults.unreachable(e)));
    }

    /** The request counts too, since a call that was left as text is looked for in the prompt. */
    boolean isLarge() {
        return largeRequest || reader.size() > LargeBodies.THRESHOLD;
    }

    /** Closes the connection, which is how a provider learns to stop generating. */
    void abort() {
        onReading = null;
        HttpClientRequest open = request;
        release();
        if (open != null) {
            open.reset();
        }
    }

    private void post(HttpClientRequest opened, Buffer body) {
        request = opened;
        // Failures arrive through the response; without a handler here Vert.x would log them as well.
        opened.exceptionHandler(ignored -> {});
        if (onReading == null) {
            abort();
            return;
        }
        Kind ifClosed = connections.reuse(opened.connection()) ? Kind.STALE_CONNECTION : Kind.PASSING;
        opened.send(body)
                .onComplete(
                        this::receive, e -> fail(new Fault(ifClosed, "closed the connection without an HTTP reply")));
    }

    private void receive(HttpClientResponse response) {
        response.exceptionHandler(e -> {
            // Chunks that Vert.x kept during a pause are handed over first.
            disconnected = true;
            response.resume();
            connections.vertx().runOnContext(ignored -> lost());
        });
        if (response.statusCode() / 100 != 2) {
            receiveError(response);
            return;
        }
        response.handler(bytes -> {
            if (waiting.size() >= MAX_WAITING_CHUNKS && !disconnected) {
                paused = response.pause();
            }
            read(() -> parse(reader.backlog() > LargeBodies.THRESHOLD, () -> reader.feed(bytes.getBytes()), this::fed));
        });
        response.endHandler(ignored -> {
            release();
            read(() -> parse(isLarge(), reader::finish, this::settle));
        });
    }

    /** What arrived before may be a whole reply, so it is read first. */
    private void lost() {
        if (offloaded) {
            waiting.add(this::lost);
        } else {
            fail(new Fault(Kind.PASSING, "lost the connection in the middle of its reply"));
        }
    }

    private void fed(boolean progressed) {
        lastProgress = progressed ? now() : lastProgress;
        if (reader.ended()) {
            parse(isLarge(), reader::finish, reading -> {
                if (reading instanceof Fault fault) {
                    fail(fault);
                } else {
                    // The response is left to end, so that its connection can be used again.
                    settle(reading);
                }
            });
        }
    }

    private <T> void parse(boolean large, Supplier<T> work, Consumer<T> then) {
        if (!large) {
            then.accept(work.get());
            return;
        }
        offloaded = true;
        relay.postpone();
        largeBodies.offload(work).onComplete(parsed -> {
            offloaded = false;
            read(() -> {
                relay.resume();
                if (parsed.succeeded()) {
                    then.accept(parsed.result());
                } else {
                    unreadable(parsed.cause());
                }
            });
            catchUp();
        });
    }

    private void catchUp() {
        while (!offloaded && !waiting.isEmpty()) {
            read(waiting.remove());
        }
        if (paused != null && waiting.isEmpty()) {
            HttpClientResponse response = paused;
            paused = null;
            response.resume();
        }
    }

    private void receiveError(HttpClientResponse response) {
        Buffer body = Buffer.buffer();
        response.handler(bytes -> {
            if (body.length() < MAX_ERROR_BYTES && body.appendBuffer(bytes).length() >= MAX_ERROR_BYTES) {
                read(() -> fail(refusal(response, body)));
            }
        });
        response.endHandler(ignored -> {
            release();
            read(() -> settle(refusal(response, body)));
        });
    }

    private static Fault refusal(HttpClientResponse response, Buffer body) {
        Fault fault = ProviderErrors.of(response.statusCode(), body.toString());
        Duration wait = RetryAfter.inHeaders(
                response.getHeader("retry-after-ms"), response.getHeader("retry-after"), Instant.now());
        return wait == null ? fault : new Fault(fault.kind(), fault.what(), wait);
    }

    private void read(Runnable step) {
        try {
            if (offloaded) {
                waiting.add(step);
            } else if (onReading != null) {
                step.run();
            }
        } catch (RuntimeException e) {
            unreadable(e);
        }
    }

    private void unreadable(Throwable cause) {
        LOG.error("A model's reply could not be read", cause);
        fail(new Fault(Kind.LASTING, "sent a reply that could not be read; the orchestrator's log has the cause"));
    }

    /** One timer that is set again when it fires early costs less than a new one for each chunk. */
    private void watch(long delayMs) {
        timer = connections.vertx().setTimer(delayMs, id -> {
            long silentMs = offloaded ? 0 : now() - lastProgress;
            if (silentMs >= timeoutMs) {
                fail(new Fault(Kind.PASSING, "timed out: it sent nothing for " + timeoutMs + " ms (timeout_ms)"));
            } else if (!offloaded && now() - began >= LONGEST_REPLY_MS) {
                fail(new Fault(Kind.LASTING, "had not finished its reply after an hour"));
            } else {
                watch(timeoutMs - silentMs);
            }
        });
    }

    private void fail(Fault fault) {
        Consumer<Reading> consumer = onReading;
        abort();
        if (consumer != null) {
            consumer.accept(fault);
        }
    }

    private void settle(Reading reading) {
        Consumer<Reading> consumer = onReading;
        onReading = null;
        if (consumer != null) {
            consumer.accept(reading);
        }
    }

    private void release() {
        connections.vertx().cancelTimer(timer);
        request = null;
    }

    private static long now() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }
}
