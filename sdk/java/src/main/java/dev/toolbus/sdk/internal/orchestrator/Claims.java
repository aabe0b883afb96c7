package dev.toolbus.sdk.internal.orchestrator;

import dev.toolbus.protocol.CallRecord;
import dev.toolbus.protocol.grpc.ClaimReply;
import dev.toolbus.protocol.grpc.ClaimRequest;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.UUID;

/** Asks for the one permission there is to run an unsafe call. */
@Singleton
public class Claims {
    private static final Duration TIMEOUT = Duration.ofSeconds(3);

    private final Orchestrator orchestrator;

    Claims(Orchestrator orchestrator) {
        this.orchestrator = orchestrator;
    }

    /** Asks until the call's deadline, always with one claim id, so that a grant whose reply was lost is given again. */
    public Uni<Boolean> claim(CallRecord call) {
        ClaimRequest request = ClaimRequest.newBuilder()
                .setRunId(call.runId())
                .setToolCallId(call.toolCallId())
                .setReplyToken(call.replyToken())
                .setClaimId(UUID.randomUUID().toString())
                .build();
        return orchestrator
                .ask(workers -> workers.claim(request), TIMEOUT)
                .onFailure(failure -> !Orchestrator.isRefusal(failure))
                .retry()
                .withBackOff(Duration.ofMillis(50), Duration.ofSeconds(1))
                .expireAt(call.deadline().toEpochMilli())
                .map(ClaimReply::getGranted);
    }
}
