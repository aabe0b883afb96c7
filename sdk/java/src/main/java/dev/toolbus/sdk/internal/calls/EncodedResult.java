package dev.toolbus.sdk.internal.calls;

import dev.toolbus.protocol.CallRecord;
import dev.toolbus.protocol.Json;
import dev.toolbus.protocol.ResultRecord;
import java.io.UncheckedIOException;

/** A result that fits on the bus: one that would not is replaced by an error that says so. */
final class EncodedResult {
    private final byte[] bytes;
    private final boolean oversized;

    private EncodedResult(byte[] bytes, boolean oversized) {
        this.bytes = bytes;
        this.oversized = oversized;
    }

    static EncodedResult of(CallRecord call, ResultRecord result) {
        try {
            byte[] bytes = Json.bytes(result);
            return bytes.length <= ResultRecord.MAX_BYTES
                    ? new EncodedResult(bytes, false)
                    : instead(call, "is %d bytes, over the limit of 1 MiB".formatted(bytes.length));
        } catch (UncheckedIOException e) {
            return instead(call, "is nested too deeply");
        }
    }

    private static EncodedResult instead(CallRecord call, String fault) {
        String message = "The tool ran, but its result %s. Ask for less at a time.".formatted(fault);
        return new EncodedResult(Json.bytes(ResultRecord.failure(call, message, false)), true);
    }

    byte[] bytes() {
        return bytes;
    }

    boolean oversized() {
        return oversized;
    }
}
