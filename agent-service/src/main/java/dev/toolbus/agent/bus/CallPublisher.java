package dev.toolbus.agent.bus;

import dev.toolbus.agent.engine.commands.CallBus;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.telemetry.RunTraces;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.protocol.CallRecord;
import dev.toolbus.protocol.Json;
import dev.toolbus.protocol.Topics;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Puts a call on its service's topic. Sent again, it has the same idempotency key, deadline and reply token. */
@Singleton
class CallPublisher implements CallBus {
    private final EngineThread thread;
    private final RunTraces traces;
    private final Producer producer;
    private final ReplyTokens tokens;

    CallPublisher(EngineThread thread, RunTraces traces, Producer producer, ReplyTokens tokens) {
        this.thread = thread;
        this.traces = traces;
        this.producer = producer;
        this.tokens = tokens;
    }

    @Override
    public Future<Void> publish(RunState run, Call call, Target.Service service) {
        return thread.await(send(run.start(), call, service, traceParent(run, call)));
    }

    @Override
    public @Nullable String traceParent(RunState run, Call call) {
        return traces.traceParent(run, call);
    }

    private Uni<Void> send(RunStart run, Call call, Target.Service target, @Nullable String traceParent) {
        Call.Sent sent = (Call.Sent) call.progress();
        long deadline = Objects.requireNonNull(sent.deadline());
        CallRecord value = new CallRecord(
                run.id().toString(),
                call.id(),
                call.name(),
                target.version(),
                call.knownTool().effect().label(),
                call.arguments(),
                run.user(),
                run.team(),
                run.id() + ":" + call.keyId(),
                Instant.ofEpochMilli(deadline),
                Topics.RESULTS,
                tokens.of(run.id(), call.id()));
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                Topics.calls(target.service()), call.id().getBytes(StandardCharsets.UTF_8), Json.bytes(value));
        String trace = traceParent == null ? ownTrace(run) : traceParent;
        record.headers().add("traceparent", trace.getBytes(StandardCharsets.UTF_8));
        // By run, since many providers give every first call one id. Each retry tries the next partition: in a rolling
        // update, only some instances know a new tool or argument.
        return producer.send(record, (long) run.id().hashCode() + sent.attempt());
    }

    /** A run that is part of no trace is its own, so that the tools' logs can be joined by it. */
    private static String ownTrace(RunStart run) {
        String span = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong() | 1);
        return "00-" + run.id().toString().replace("-", "") + "-" + span + "-00";
    }
}
