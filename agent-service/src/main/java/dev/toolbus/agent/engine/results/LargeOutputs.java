package dev.toolbus.agent.engine.results;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.digest.Digests;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Fence;
import dev.toolbus.agent.engine.Outcome;
import dev.toolbus.agent.engine.Payloads;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.Prompt;
import dev.toolbus.agent.loop.Results;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.journal.Payload;
import dev.toolbus.agent.loop.journal.StorableJson;
import dev.toolbus.agent.loop.journal.StoredOutput;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.ResultText;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;

/** Turns a large output into an event: a reference where that may be written, and the output itself elsewhere. */
@Singleton
public class LargeOutputs {
    private static final int DIGEST_LENGTH = 32;

    private record Prepared(StoredOutput stored, List<Payloads.Content> contents) {}

    private final Scheduler scheduler;
    private final Engine engine;
    private final Payloads payloads;
    private final Fence fence;
    private final RunMemory memory;
    private final int maxResultChars;

    public LargeOutputs(
            Scheduler scheduler, Engine engine, Payloads payloads, Fence fence, RunMemory memory, RunConfig config) {
        this.scheduler = scheduler;
        this.engine = engine;
        this.payloads = payloads;
        this.fence = fence;
        this.memory = memory;
        this.maxResultChars = config.maxResultChars();
    }

    Future<Verdict> deliver(UUID runId, ToolReply.LargeOutput reply) {
        return engine.load(runId).compose(run -> {
            Call call = Results.awaiting(run, reply.callId()).orElse(null);
            if (call == null) {
                return Future.succeededFuture(Results.unawaited(run, reply.callId()));
            }
            return (mayRefer() && !Results.needsOutput(run, call)
                            ? byReference(runId, call.knownTool(), reply)
                            : inline(run, reply))
                    .map(Outcome::verdict);
        });
    }

    private boolean mayRefer() {
        return fence.format() >= JournalFormat.SECOND;
    }

    private Future<Outcome> inline(RunState run, ToolReply.LargeOutput reply) {
        RunMemory.Allotment parsed = memory.allot();
        parsed.require(
                run.start().team(),
                (long) Weight.PER_BYTE_OF_JSON * reply.json().length());
        return scheduler
                .offload(() -> Json.restore(reply.json(), JsonNode.class))
                .compose(output -> {
                    // The run may have left memory in the meantime, and need the overdraft to come back.
                    parsed.repay();
                    return engine.deliverHeavy(run.start().id(), new Event.ToolAnswered(reply.callId(), output));
                })
                .andThen(delivered -> parsed.release());
    }

    /** The payload is stored first and on another connection, so no journal row waits behind its bytes. */
    private Future<Outcome> byReference(UUID runId, BoundTool tool, ToolReply.LargeOutput reply) {
        return scheduler
                .offload(() -> prepare(runId, tool, reply.json()))
                .compose(prepared -> Future.all(prepared.contents().stream()
                                .map(payloads::store)
                                .toList())
                        .map(prepared.stored()))
                .compose(stored -> engine.deliver(runId, run -> {
                    if (!mayRefer()) {
                        throw Refusal.unavailable("A replica of an earlier release has joined.");
                    }
                    return new Event.OutputStored(reply.callId(), stored);
                }));
    }

    private Prepared prepare(UUID runId, BoundTool tool, String json) {
        String shown = tool.outputField() == null
                ? json
                : ResultText.shown(tool, Json.restore(json, JsonNode.class)).toString();
        boolean isString = shown.startsWith("\"");
        String excerpt = Prompt.excerpt(isString ? Json.restore(shown, String.class) : shown, maxResultChars);
        Payloads.Content ofShown = content(runId, "shown", shown, excerpt);
        Payloads.Content ofOutput = tool.outputField() == null ? ofShown : content(runId, "hidden", json, "");
        return new Prepared(
                new StoredOutput(ofOutput.payload(), ofShown.payload(), isString, ContextWindow.tokens(excerpt)),
                tool.outputField() == null ? List.of(ofShown) : List.of(ofOutput, ofShown));
    }

    /** The same JSON with an excerpt and without one are two payloads. */
    private static Payloads.Content content(UUID runId, String kind, String json, String excerpt) {
        byte[] bytes = withLoneSurrogatesEscaped(json).getBytes(StandardCharsets.UTF_8);
        String digest = Digests.sha256(kind, bytes).substring(0, DIGEST_LENGTH);
        return new Payloads.Content(new Payload(runId, digest, bytes.length), bytes, excerpt);
    }

    /** UTF-8 cannot hold half of a pair, and JSON can. */
    private static String withLoneSurrogatesEscaped(String json) {
        if (!StorableJson.hasLoneSurrogate(json)) {
            return json;
        }
        StringBuilder escaped = new StringBuilder();
        json.codePoints().forEach(c -> {
            if (StorableJson.isLoneSurrogate(c)) {
                escaped.append("\\u%04X".formatted(c));
            } else {
                escaped.appendCodePoint(c);
            }
        });
        return escaped.toString();
    }
}
