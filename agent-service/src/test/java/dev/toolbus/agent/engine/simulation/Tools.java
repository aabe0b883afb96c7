package dev.toolbus.agent.engine.simulation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.engine.results.ToolReply;
import dev.toolbus.agent.engine.simulation.Broker.CallKey;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.loop.state.Call;
import io.vertx.core.Promise;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;

/** The tool services, which behave as the SDKs do and keep the books of what really happened. */
final class Tools {
    static final int LARGE_CHARS = 3000;

    private static final String FILLER = "x".repeat(LARGE_CHARS);
    private static final int CLAIM_RETRY_MS = 200;

    /** What a model meant to do once, however often it asked. */
    record Intent(UUID runId, long n) {}

    final Map<Intent, Integer> effects = new LinkedHashMap<>();
    final Set<CallKey> unsafeCallsRun = new HashSet<>();

    private final Set<CallKey> idempotencyKeys = new HashSet<>();
    private final World world;
    private final Broker broker;
    private final Replicas replicas;
    private int claims;

    Tools(World world, Broker broker, Replicas replicas) {
        this.world = world;
        this.broker = broker;
        this.replicas = replicas;
    }

    /** Sees each call as it leaves an engine, whether or not it arrives. */
    void inspect(CallKey key, Call call) {
        JsonNode arguments = call.arguments();
        boolean forUser = call.knownTool().effect() != Effect.UNSAFE
                || arguments.path("customer").asText().equals(Agents.USER);
        world.check(
                arguments.path("n").isIntegralNumber() && forUser,
                Guarantee.MODEL_IS_NOT_TRUSTED,
                "%s was sent with %s",
                key,
                arguments);
    }

    void receive(CallKey key, Call call) {
        world.log("%s receives %s", call.name(), key);
        if (isExpired(call) || call.name().equals("hang")) {
            return;
        }
        if (world.chance(3 * world.faultRate)) {
            broker.sendResult(key, new ToolReply.Failure(call.id(), "Busy.", true));
        } else if (call.knownTool().effect() == Effect.UNSAFE) {
            claim(key, call, "claim-" + ++claims);
        } else {
            run(key, call);
        }
    }

    private boolean isExpired(Call call) {
        return world.now() >= Objects.requireNonNull(((Call.Sent) call.progress()).deadline());
    }

    /** Asks again, with the same id, until some replica answers. */
    private void claim(CallKey key, Call call, String claimId) {
        Promise<Boolean> granted = Promise.promise();
        granted.future().onSuccess(mine -> {
            world.note(mine ? Occurrence.CLAIM_GRANTED : Occurrence.CLAIM_REFUSED, key);
            if (mine) {
                run(key, call);
            }
        });
        askForClaim(key, call, claimId, granted);
    }

    private void askForClaim(CallKey key, Call call, String claimId, Promise<Boolean> granted) {
        if (!granted.future().isComplete() && !isExpired(call)) {
            replicas.request(node -> node.engine.deliver(key.runId(), new Event.Claimed(call.id(), claimId)))
                    .onSuccess(outcome -> granted.tryComplete(outcome.verdict().stands()));
            world.after(CLAIM_RETRY_MS, () -> askForClaim(key, call, claimId, granted));
        }
    }

    private void run(CallKey key, Call call) {
        long n = call.arguments().path("n").asLong();
        Effect effect = call.knownTool().effect();
        if (effect == Effect.UNSAFE) {
            unsafeCallsRun.add(key);
        }
        if (effect == Effect.IDEMPOTENT && !idempotencyKeys.add(new CallKey(key.runId(), call.keyId()))) {
            world.note(Occurrence.EFFECT_DEDUPLICATED, key);
        } else if (effect != Effect.READ_ONLY) {
            effects.merge(new Intent(key.runId(), n), 1, Integer::sum);
        }
        int takes = world.chance(4 * world.faultRate) ? world.between(500, 2500) : world.between(1, 150);
        world.after(takes, () -> broker.sendResult(key, reply(call, n)));
    }

    /** An output begins with its {@code n}, so that the audit can tell whose it is. */
    private static ToolReply reply(Call call, long n) {
        return switch (call.name()) {
            case "report" -> new ToolReply.LargeOutput(call.id(), "\"" + n + FILLER + "\"");
            case "notes" -> new ToolReply.Output(call.id(), TextNode.valueOf(n + FILLER));
            default ->
                n % 20 == 0
                        ? new ToolReply.Failure(call.id(), "Out of stock.", false)
                        : new ToolReply.Output(call.id(), TextNode.valueOf(Long.toString(n)));
        };
    }
}
