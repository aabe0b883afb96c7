package dev.toolbus.agent.model;

import dev.toolbus.agent.model.http.Connections;
import dev.toolbus.agent.model.http.Address;

import dev.toolbus.agent.model.Fault.Kind;
import dev.toolbus.agent.model.ModelProtocol.ResponseReader;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP request to a model. Unless aborted, it gives exactly one {@link Reading}. It is confined to the Vert.x
 * context that sends it, on which Vert.x also runs its handlers and timers.
 */
final class Exchange {
    private static final Logger LOG = Logger.getLogger(Exchange.class);
    private static final int MAX_ERROR_BYTES = 64 << 10;
    private static final long LONGEST_REPLY_MS = Duration.ofHours(1).toMillis();

    private final Connections connections;
    private final ResponseReader reader;
    private final long timeoutMs;
    private final long began = now();
    private @Nullable Consumer<Reading> onReading;
    private @Nullable HttpClientRequest request;
    private long lastProgress = began;
    private long timer = -1;

    Exchange(Connections connections, ResponseReader reader, long timeoutMs, Consumer<Reading> onReading) {
        this.connections = connections;
        this.reader = reader;
        this.timeoutMs = timeoutMs;
        this.onReading = onReading;
    }

    void send(Address address, byte[] body) {
        watch(timeoutMs);
        connections
                .open(address)
                .onComplete(opened -> post(opened, body), e -> fail(NetworkFaults.unreachable(e)));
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

    private void post(HttpClientRequest opened, byte[] body) {
        request = opened;
        // Failures arrive through the response; without a handler here Vert.x would log them as well.
        opened.exceptionHandler(ignored -> {});
        if (onReading == null) {
            abort();
            return;
        }
        Kind ifClosed = connections.reuse(opened.connection()) ? Kind.STALE_CONNECTION : Kind.PASSING;
        opened.send(Buffer.buffer(body))
                .onComplete(
                        this::receive, e -> fail(new Fault(ifClosed, "closed the connection without an HTTP reply")));
    }

    private void receive(HttpClientResponse response) {
        response.exceptionHandler(e -> fail(new Fault(Kind.PASSING, "lost the connection in the middle of its reply")));
        if (response.statusCode() / 100 != 2) {
            receiveError(response);
            return;
        }
        response.handler(bytes -> read(() -> {
            lastProgress = reader.feed(bytes.getBytes()) ? now() : lastProgress;
            if (reader.ended()) {
                Reading reading = reader.finish();
                if (reading instanceof Fault fault) {
                    fail(fault);
                } else {
                    // The response is left to end, so that its connection can be used again.
                    settle(reading);
                }
            }
        }));
        response.endHandler(ignored -> {
            release();
            read(() -> settle(reader.finish()));
        });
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
            if (onReading != null) {
                step.run();
            }
        } catch (RuntimeException e) {
            LOG.error("A model's reply could not be read", e);
            fail(new Fault(Kind.LASTING, "sent a reply that could not be read; the orchestrator's log has the cause"));
        }
    }

    /** One timer that is set again when it fires early costs less than a new one for each chunk. */
    private void watch(long delayMs) {
        timer = connections.vertx().setTimer(delayMs, id -> {
            long silentMs = now() - lastProgress;
            if (silentMs >= timeoutMs) {
                fail(new Fault(Kind.PASSING, "timed out: it sent nothing for " + timeoutMs + " ms (timeout_ms)"));
            } else if (now() - began >= LONGEST_REPLY_MS) {
                fail(new Fault(Kind.LASTING, "had not finished its reply after an hour"));
            } else {
                watch(timeoutMs - silentMs);
            }
        });
    }

    private void fail(Fault fault) {
        Consumer<Reading> waiting = onReading;
        abort();
        if (waiting != null) {
            waiting.accept(fault);
        }
    }

    private void settle(Reading reading) {
        Consumer<Reading> waiting = onReading;
        onReading = null;
        if (waiting != null) {
            waiting.accept(reading);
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
