package dev.toolbus.agent.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.engine.commands.ModelOutcome;
import dev.toolbus.agent.model.messages.AnthropicMessages;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FallbackChainTest {
    private static final ModelOutcome OUTAGE = new ModelOutcome.Failed("Down.", true);
    private static final ModelOutcome REFUSAL = new ModelOutcome.Failed("Refused.", false);

    private final List<Endpoint> models =
            Stream.of("a", "b", "c").map(FallbackChainTest::endpoint).toList();
    private final Map<String, ModelOutcome> faults = new HashMap<>();
    private final List<String> asked = new ArrayList<>();
    private final HeardAttempts attempts = new HeardAttempts();

    @Test
    void anOutageGoesOnToTheNextAndSoDoesAnyFaultOfAFallback() {
        faults.putAll(Map.of("a", OUTAGE, "b", REFUSAL));

        assertThat(((ModelOutcome.Replied) step()).model()).isEqualTo("c");
        assertThat(attempts.all).containsExactly("Down.", "b", "Refused.", "c");
    }

    @Test
    void aRequestThatTheAgentsOwnModelRefusesIsNotTriedElsewhere() {
        faults.put("a", REFUSAL);

        assertThat(step()).isEqualTo(REFUSAL);
        assertThat(asked).containsExactly("a");
    }

    @Test
    void aModelThatKeepsFailingIsSkippedUnlessNoOtherIsLeft() {
        faults.put("a", OUTAGE);
        for (int i = 0; i < CircuitBreaker.FAILURES + 1; i++) {
            step();
        }
        assertThat(String.join("", asked)).isEqualTo("abababb");
        assertThat(attempts.all).endsWith("Down.", "b", "b");

        asked.clear();
        faults.putAll(Map.of("b", OUTAGE, "c", OUTAGE));
        assertThat(step()).isEqualTo(new ModelOutcome.Failed("Down. Down. Down.", true));
        assertThat(asked).containsExactly("b", "c", "a");
    }

    @Test
    void afterItsPauseOneStepTriesASkippedModel() {
        AtomicLong now = new AtomicLong();
        CircuitBreaker breaker = new CircuitBreaker(now::get);
        IntStream.range(0, CircuitBreaker.FAILURES).forEach(i -> breaker.failed());
        assertThat(breaker.allows()).isFalse();

        now.addAndGet(CircuitBreaker.PAUSE.toNanos());
        assertThat(List.of(breaker.allows(), breaker.allows())).containsExactly(true, false);

        breaker.succeeded();
        assertThat(breaker.allows()).isTrue();
    }

    private ModelOutcome step() {
        return new FallbackChain(models, attempts, (endpoint, standsIn, last) -> {
                    String name = endpoint.model.name();
                    asked.add(name);
                    return Uni.createFrom().item(faults.getOrDefault(name, new ModelOutcome.Replied(null, name, null)));
                })
                .ask()
                .await()
                .indefinitely();
    }

    private static Endpoint endpoint(String name) {
        return new Endpoint(
                Samples.model(name, "http://localhost/v1", "{'protocol': 'messages'}"),
                Map.of(Protocol.MESSAGES, new AnthropicMessages()),
                variable -> null);
    }
}
