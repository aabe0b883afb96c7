package dev.toolbus.agent.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Message;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import jakarta.inject.Singleton;
import java.util.Iterator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Says which requests and replies are too large for an event loop, and has the threads that work on them instead. */
@Singleton
class LargeBodies {
    /** Roughly bytes of JSON. Writing or parsing this much takes a millisecond or two. */
    static final int THRESHOLD = 256 << 10;

    /** What a message or a JSON value costs besides its text. */
    private static final int PART = 16;

    private final WorkerExecutor threads;

    /** The threads are few, because each has several copies of a body while it works, and takes a core. */
    LargeBodies(Vertx vertx) {
        int count = Math.max(2, Runtime.getRuntime().availableProcessors() / 2);
        this.threads = vertx.createSharedWorkerExecutor("model-bodies", count);
    }

    /** The future completes on the caller's context. */
    <T> Future<T> offload(Supplier<T> work) {
        return threads.executeBlocking(work::get, false);
    }

    /** Reads no text, and stops counting at the threshold, so that it is cheap for a request of any size. */
    static boolean isLarge(ModelRequest request) {
        long room = roomAfter(request.outputSchema(), roomAfter(request.parameters(), THRESHOLD));
        for (int i = 0; room >= 0 && i < request.messages().size(); i++) {
            room = roomAfter(request.messages().get(i), room - PART);
        }
        for (int i = 0; room >= 0 && i < request.tools().size(); i++) {
            BoundTool tool = request.tools().get(i);
            room = roomAfter(tool.offeredParameters(), room - tool.description().length());
        }
        return room < 0;
    }

    private static long roomAfter(Message message, long room) {
        if (message instanceof Message.Assistant assistant) {
            long left = roomAfter(assistant.echo(), room - assistant.text().length());
            for (Message.Call call : assistant.calls()) {
                left = roomAfter(call.echo(), roomAfter(call.arguments(), left));
            }
            return left;
        }
        return room - message.text().length();
    }

    private static long roomAfter(@Nullable JsonNode value, long room) {
        if (value == null) {
            return room;
        }
        long left = room - PART - (value.isTextual() ? value.textValue().length() : 0);
        for (Iterator<String> names = value.fieldNames(); left >= 0 && names.hasNext(); ) {
            left -= names.next().length();
        }
        for (Iterator<JsonNode> parts = value.elements(); left >= 0 && parts.hasNext(); ) {
            left = roomAfter(parts.next(), left);
        }
        return left;
    }
}
