package dev.toolbus.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.support.Waiting;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Starts one run and follows it across broken connections and replicas, missing and repeating no stored event. */
public final class LiveRun {
    private static final Duration RETRY_PAUSE = Duration.ofMillis(500);
    private static final int MAX_RETRIES = 180;
    private static final int MAX_RETRIES_TO_START = 3;

    private final Api api;
    private final ObjectNode request;
    private final String idempotencyKey = UUID.randomUUID().toString();
    private volatile @Nullable String id;
    private volatile boolean cancelled;
    private @Nullable String lastEventId;
    private int retries;

    public LiveRun(Api api, ObjectNode request) {
        this.api = api;
        this.request = request.deepCopy().put("stream", true);
    }

    /** Gives the Run as it stands when it has ended, or when the listener returns false to stop following. */
    public JsonNode follow(Predicate<Event> listener) {
        while (true) {
            try (EventStream events = open()) {
                return relay(events, listener);
            } catch (IOException broken) {
                retryOrThrow(api.unreachable(broken));
            } catch (Refused refusal) {
                if (refusal.status() < 502) {
                    throw refusal;
                }
                retryOrThrow(refusal);
            }
        }
    }

    /** May be called from any thread, even before the run's id is known. */
    public void cancel() {
        cancelled = true;
        String known = id;
        if (known != null) {
            api.post(Api.path("/v1/runs/{}/cancel", known), Json.object());
        }
    }

    private EventStream open() throws IOException {
        String known = id;
        return known == null
                ? api.stream("POST", "/v1/runs", request, Map.of("Idempotency-Key", idempotencyKey))
                : api.stream(
                        "GET",
                        Api.path("/v1/runs/{}/events", known),
                        null,
                        lastEventId == null ? Map.of() : Map.of("Last-Event-ID", lastEventId));
    }

    private JsonNode relay(EventStream events, Predicate<Event> listener) throws IOException {
        // Deltas sent during a break are gone, so those after it are skipped until the next stored event.
        boolean deltasAreWhole = id == null;
        while (true) {
            Event event = events.next();
            retries = 0;
            if (event.id() != null) {
                lastEventId = event.id();
                deltasAreWhole = true;
            }
            if (event.name().equals("run.started")) {
                id = event.data().path("id").asText();
                if (cancelled) {
                    cancel();
                }
            }
            boolean wanted = (!deltasAreWhole && event.name().endsWith(".delta")) || listener.test(event);
            if (event.name().equals("run.finished")) {
                return event.data();
            } else if (!wanted) {
                return api.get(Api.path("/v1/runs/{}", String.valueOf(id)));
            }
        }
    }

    private void retryOrThrow(RuntimeException failure) {
        if (++retries > (id == null ? MAX_RETRIES_TO_START : MAX_RETRIES)) {
            throw failure;
        }
        api.useNextReplica();
        Waiting.pause(RETRY_PAUSE);
    }
}
