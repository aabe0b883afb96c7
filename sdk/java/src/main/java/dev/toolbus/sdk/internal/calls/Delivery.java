package dev.toolbus.sdk.internal.calls;

import dev.toolbus.protocol.CallRecord;
import dev.toolbus.protocol.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** One record on the service's topic, from being read until its offset may be committed. */
final class Delivery {
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}]");

    private final ConsumerRecord<byte[], byte[]> record;
    private final CallRecord call;
    private final PartitionProgress progress;
    private final long deadlineMillis;
    private @Nullable Runnable abandon;

    private Delivery(ConsumerRecord<byte[], byte[]> record, CallRecord call, PartitionProgress progress) {
        this.record = record;
        this.call = call;
        this.progress = progress;
        this.deadlineMillis = call.deadline().toEpochMilli();
    }

    /** Empty if the record is not a call. */
    static Optional<Delivery> read(ConsumerRecord<byte[], byte[]> record, PartitionProgress progress) {
        try {
            CallRecord call = record.value() == null ? null : Json.MAPPER.readValue(record.value(), CallRecord.class);
            return Optional.ofNullable(call)
                    .filter(Delivery::isComplete)
                    .map(complete -> new Delivery(record, complete, progress));
        } catch (IOException | RuntimeException notACall) {
            return Optional.empty();
        }
    }

    private static boolean isComplete(CallRecord call) {
        return Stream.of(
                        call.runId(),
                        call.toolCallId(),
                        call.tool(),
                        call.arguments(),
                        call.team(),
                        call.idempotencyKey(),
                        call.deadline(),
                        call.replyTopic(),
                        call.replyToken())
                .allMatch(Objects::nonNull);
    }

    CallRecord call() {
        return call;
    }

    /** The call's id is the model's text, which must not forge lines in a log. */
    String printableCallId() {
        return UNPRINTABLE.matcher(call.toolCallId()).replaceAll("?");
    }

    PartitionProgress partition() {
        return progress;
    }

    int bytes() {
        return record.value().length;
    }

    long sentAtMillis() {
        return record.timestamp();
    }

    @Nullable
    String header(String name) {
        Header header = record.headers().lastHeader(name);
        return header == null || header.value() == null ? null : new String(header.value(), StandardCharsets.UTF_8);
    }

    boolean isExpired() {
        return System.currentTimeMillis() >= deadlineMillis;
    }

    /** Lets the offset pass. */
    void finish() {
        progress.finish(record.offset());
    }

    /** Sets how to stop the running tool. Once this returns, the earlier action will not start. */
    synchronized void onAbandon(@Nullable Runnable action) {
        abandon = action;
    }

    synchronized void abandon() {
        if (abandon != null) {
            abandon.run();
            abandon = null;
        }
    }

    @Override
    public String toString() {
        return "call %s of run %s".formatted(printableCallId(), call.runId());
    }
}
