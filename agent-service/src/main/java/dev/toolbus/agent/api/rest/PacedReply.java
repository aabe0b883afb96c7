package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.api.Failures;
import dev.toolbus.agent.runs.ClientMemory;
import dev.toolbus.agent.runs.JsonParts;
import io.quarkus.arc.ClientProxy;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import java.util.function.Supplier;

/**
 * Writes one response no faster than its client reads. What waits for the client counts against its team's share of
 * memory, and a client that stops reading is dropped. It is used on the response's own context.
 */
final class PacedReply {
    private static final long CHECK_MS = 5000;
    /** Of checks with nothing read. A team that is out of room is given one. */
    private static final int PATIENT_CHECKS = 12;

    private static final long RETRY_MS = 100;
    /** The connection's own buffer and one slice. */
    private static final int STALLED_BYTES = 192 << 10;

    private final Context context;
    private final HttpServerResponse response;
    private final ClientMemory memory;
    private final String team;
    private final long timer;
    private Runnable onDrained = () -> {};
    private Runnable onClosed = () -> {};
    private Runnable onQuiet = () -> {};
    private long partsBytes;
    private int stalledChecks;
    private boolean stalled;
    private boolean over;

    PacedReply(Context context, HttpServerResponse response, ClientMemory memory, String team) {
        this.context = context;
        this.response = response;
        // Connections are still closed after the container, and with it the proxy, has stopped.
        this.memory = ClientProxy.unwrap(memory);
        this.team = team;
        this.timer = context.owner().setPeriodic(CHECK_MS, tick -> check());
        if (response.closed()) {
            release();
        } else {
            response.drainHandler(drained -> resume()).closeHandler(closed -> release());
        }
    }

    /** {@code quiet} is told now and then that the client has read everything. */
    void listen(Runnable quiet, Runnable closed) {
        onQuiet = quiet;
        onClosed = closed;
        if (over) {
            closed.run();
        }
    }

    /** Waits for room if the view is large. {@code written} is not run if the client has gone. */
    void write(String before, Object view, String after, Runnable written) {
        JsonParts.ifSmall(before, view, after)
                .ifPresentOrElse(
                        parts -> write(parts, written),
                        () -> writeLarge(() -> JsonParts.of(before, view, after), written));
    }

    private void writeLarge(Supplier<JsonParts> view, Runnable written) {
        if (!over) {
            memory.write(team, false, view)
                    .subscribe()
                    .with(
                            made -> made.ifPresentOrElse(
                                    parts -> writeCounted(parts, written),
                                    () -> context.owner().setTimer(RETRY_MS, later -> writeLarge(view, written))),
                            this::abort);
        }
    }

    /** For parts whose bytes {@link ClientMemory#write} has added. */
    void writeCounted(JsonParts parts, Runnable written) {
        partsBytes = parts.bytesInMemory();
        if (over) {
            releaseParts();
        }
        write(parts, written);
    }

    void write(JsonParts parts, Runnable written) {
        while (!over && !response.writeQueueFull()) {
            if (parts.isDone()) {
                releaseParts();
                written.run();
                return;
            }
            Buffer piece = parts.poll();
            if (piece == null) {
                parts.read(memory)
                        .subscribe()
                        .with(
                                slice -> {
                                    send(slice);
                                    write(parts, written);
                                },
                                this::abort);
                return;
            }
            send(piece);
        }
        if (!over) {
            stalled = true;
            memory.add(team, STALLED_BYTES);
            onDrained = () -> write(parts, written);
        }
    }

    void send(Buffer piece) {
        if (!over) {
            response.write(piece);
        }
    }

    void end() {
        if (!over) {
            release();
            response.end();
        }
    }

    private void resume() {
        if (stalled) {
            unstall();
            onDrained.run();
        }
    }

    private void check() {
        if (!stalled) {
            if (!response.writeQueueFull()) {
                onQuiet.run();
            }
        } else if (++stalledChecks > (memory.hasRoom(team) ? PATIENT_CHECKS : 1)) {
            drop();
        }
    }

    /** The status has been sent, so all that can be done is to leave the reply visibly unfinished. */
    private void abort(Throwable failure) {
        if (Failures.asRefusal(failure).isEmpty()) {
            Failures.report(failure);
        }
        drop();
    }

    private void drop() {
        if (!over) {
            release();
            response.reset();
        }
    }

    private void release() {
        over = true;
        context.owner().cancelTimer(timer);
        unstall();
        releaseParts();
        onClosed.run();
    }

    private void unstall() {
        memory.add(team, stalled ? -STALLED_BYTES : 0);
        stalled = false;
        stalledChecks = 0;
    }

    private void releaseParts() {
        if (partsBytes != 0) {
            memory.add(team, -partsBytes);
            partsBytes = 0;
        }
    }
}
