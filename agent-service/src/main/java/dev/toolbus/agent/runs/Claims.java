package dev.toolbus.agent.runs;

import dev.toolbus.agent.bus.ReplyTokens;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.RunIds;
import dev.toolbus.agent.engine.UnreadableRun;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.UUID;

/** Grants each {@code unsafe} call to one delivery of it. The reply token proves that the worker has read the call. */
@Singleton
public class Claims {
    private static final int MAX_CLAIM_ID_LENGTH = 128;

    public record Claim(String runId, String toolCallId, String replyToken, String claimId) {}

    private final EngineThread thread;
    private final Availability availability;
    private final ReplyTokens tokens;
    private final Engine active;

    Claims(EngineThread thread, Availability availability, ReplyTokens tokens, Engine active) {
        this.thread = thread;
        this.availability = availability;
        this.tokens = tokens;
        this.active = active;
    }

    /** True only once the claim is stored. A wrong token or an unknown call is told no more than a late worker. */
    public Uni<Boolean> claim(Claim claim) {
        if (claim.claimId().isEmpty() || claim.claimId().length() > MAX_CLAIM_ID_LENGTH) {
            throw Refusal.invalid(
                    "claim_id",
                    "claim_id is %s; give 1 to %d random characters, such as a UUID."
                            .formatted(Refusal.quote(claim.claimId()), MAX_CLAIM_ID_LENGTH));
        }
        UUID runId = RunIds.parse(claim.runId()).orElse(null);
        if (runId == null || !tokens.matches(runId, claim.toolCallId(), claim.replyToken())) {
            return Uni.createFrom().item(false);
        }
        return thread.call(() -> {
            availability.requireStorage();
            return active.deliver(runId, new Event.Claimed(claim.toolCallId(), claim.claimId()))
                    .map(outcome -> outcome.verdict().stands())
                    .recover(failure -> Refusal.isGone(failure)
                            ? Future.succeededFuture(false)
                            : Future.failedFuture(
                                    failure instanceof UnreadableRun
                                            ? Refusal.unavailable("This replica cannot read the run. Try again.")
                                            : failure));
        });
    }
}
