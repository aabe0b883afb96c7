package dev.toolbus.sdk;

import java.time.Instant;
import java.util.Optional;

/**
 * What the platform, not the model, says about a call. Declare it as a parameter of a {@link Tool} method.
 *
 * @param user the end user that the run was started for
 * @param team the team that started the run
 * @param idempotencyKey the same for every delivery of this call, and for its repeat after a timeout: store it with
 *     the effect
 * @param deadline when the orchestrator stops waiting for the result
 */
public record CallContext(
        Optional<String> user, String team, String idempotencyKey, Instant deadline, String runId, String toolCallId) {}
