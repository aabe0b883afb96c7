package dev.toolbus.agent.runs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.StorableJson;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.validation.Bounds;
import dev.toolbus.agent.validation.Refusal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A checked request for a run, which {@link NewRuns} makes and {@link Runs} starts. See {@link RunStart}. */
public record NewRun(
        Origin origin,
        Plan plan,
        @Nullable UUID conversationId,
        List<Message> messages,
        @Nullable String user,
        ObjectNode values,
        ToolChoice toolChoice,
        Message.@Nullable Call directCall,
        Map<String, String> metadata) {

    private static final int MAX_USER_LENGTH = 256;
    private static final int MAX_METADATA = 16;
    private static final int MAX_METADATA_KEY = 64;
    private static final int MAX_METADATA_VALUE = 512;

    public NewRun {
        if (user != null && (user.isBlank() || user.length() > MAX_USER_LENGTH)) {
            throw Refusal.invalid(
                    "user",
                    "user is %s; give 1 to %d characters, or leave it out."
                            .formatted(Refusal.quote(user), MAX_USER_LENGTH));
        }
        Bounds.count("metadata", metadata.keySet(), MAX_METADATA);
        metadata.forEach(NewRun::checkMetadata);
    }

    private static void checkMetadata(String key, @Nullable String value) {
        if (key.isEmpty() || key.length() > MAX_METADATA_KEY || StorableJson.hasLoneSurrogate(key)) {
            throw Refusal.invalid(
                    "metadata",
                    "metadata has the key %s; give 1 to %d characters of valid Unicode."
                            .formatted(Refusal.quote(key), MAX_METADATA_KEY));
        }
        if (value == null || value.length() > MAX_METADATA_VALUE) {
            throw Refusal.invalid(
                    "metadata",
                    "metadata's key %s must have a string of at most %d characters."
                            .formatted(Refusal.quote(key), MAX_METADATA_VALUE));
        }
    }

    String team() {
        return origin.caller().team();
    }

    /** What the run takes in memory at its start. */
    long bytes() {
        return Weight.of(messages) + Weight.of(values) + (directCall == null ? 0 : Weight.of(directCall.arguments()));
    }

    RunStart start(UUID id, UUID conversation, int turn, String planId) {
        return new RunStart(
                id,
                conversation,
                turn,
                team(),
                planId,
                messages,
                user,
                values,
                toolChoice,
                origin.traceParent(),
                null,
                directCall,
                metadata.isEmpty() ? null : metadata);
    }

    /** Whether an earlier request with the same idempotency key asked for the same. */
    boolean repeats(Plan earlierPlan, RunStart earlier) {
        return plan.agent().equals(earlierPlan.agent())
                && messages.equals(earlier.messages())
                && Objects.equals(user, earlier.user())
                && metadata.equals(Objects.requireNonNullElse(earlier.metadata(), Map.of()))
                && (conversationId == null || conversationId.equals(earlier.conversationId()))
                && withoutId(directCall).equals(withoutId(earlier.directCall()));
    }

    private static List<Object> withoutId(Message.@Nullable Call call) {
        return call == null ? List.of() : List.of(call.name(), call.arguments());
    }
}
