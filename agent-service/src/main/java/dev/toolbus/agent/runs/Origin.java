package dev.toolbus.agent.runs;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.validation.Refusal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a front door knows of a request apart from its body. A malformed trace context is ignored, as W3C asks. */
public record Origin(
        Caller caller,
        @Nullable String idempotencyKey,
        @Nullable String traceParent) {
    private static final Pattern KEY = Pattern.compile("[ -~]{1,255}");
    private static final Pattern TRACE_PARENT = Pattern.compile("00-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2}");

    public Origin {
        if (idempotencyKey != null && !KEY.matcher(idempotencyKey).matches()) {
            throw Refusal.invalid(
                    "Idempotency-Key",
                    "The Idempotency-Key %s cannot be used. Send 1 to 255 printable ASCII characters, such as a UUID."
                            .formatted(Refusal.quote(idempotencyKey)));
        }
        if (traceParent != null && !TRACE_PARENT.matcher(traceParent).matches()) {
            traceParent = null;
        }
    }
}
