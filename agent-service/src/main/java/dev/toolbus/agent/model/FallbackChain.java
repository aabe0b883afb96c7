package dev.toolbus.agent.model;

import dev.toolbus.agent.engine.commands.AttemptListener;
import dev.toolbus.agent.engine.commands.ModelOutcome;
import io.smallrye.mutiny.Uni;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** One step's way through a model and its fallbacks. It goes on to the next only after an outage. */
final class FallbackChain {
    /** One model's turn. {@code standsIn} it is not the one that was asked for; {@code last} none is left after it. */
    interface Call {
        Uni<ModelOutcome> ask(Endpoint endpoint, boolean standsIn, boolean last);
    }

    private final Endpoint wanted;
    private final Queue<Endpoint> untried;
    private final Queue<Endpoint> skipped = new ArrayDeque<>(0);
    private final List<String> reasons = new ArrayList<>(0);
    private final AttemptListener attempts;
    private final Call call;

    FallbackChain(List<Endpoint> inOrder, AttemptListener attempts, Call call) {
        this.wanted = inOrder.get(0);
        this.untried = new ArrayDeque<>(inOrder);
        this.attempts = attempts;
        this.call = call;
    }

    Uni<ModelOutcome> ask() {
        Endpoint endpoint = next();
        boolean standsIn = !endpoint.equals(wanted);
        boolean last = untried.isEmpty() && skipped.isEmpty();
        if (standsIn || !reasons.isEmpty()) {
            attempts.began(endpoint.model.name());
        }
        return call.ask(endpoint, standsIn, last).chain(outcome -> {
            if (!(outcome instanceof ModelOutcome.Failed failed)) {
                endpoint.breaker.succeeded();
                return Uni.createFrom().item(outcome);
            }
            reasons.add(failed.reason());
            if (failed.outage()) {
                endpoint.breaker.failed();
            }
            // A fallback that refuses the request, or its key, must not keep the next one from being asked.
            if (last || (!failed.outage() && !standsIn)) {
                return Uni.createFrom().item(new ModelOutcome.Failed(String.join(" ", reasons), failed.outage()));
            }
            attempts.failed(failed.reason());
            return ask();
        });
    }

    /** A model that is being skipped is still asked when no other is left. */
    private Endpoint next() {
        while (!untried.isEmpty()) {
            Endpoint endpoint = untried.remove();
            if (endpoint.breaker.allows()) {
                return endpoint;
            }
            skipped.add(endpoint);
        }
        return skipped.remove();
    }
}
