package dev.toolbus.agent.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class EngineThreadTest {
    /** Far more than a stack holds. An outage of a day takes about as many tries. */
    private static final int MANY = 200_000;

    private final Vertx vertx = Vertx.vertx();
    private final EngineThread thread = new EngineThread(vertx);
    private final AtomicInteger rounds = new AtomicInteger();

    @AfterEach
    void close() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }

    @Test
    void aLongLoopEndsWhenItsRoundsAnswerLater() {
        loop(() -> {
            Promise<Boolean> again = Promise.promise();
            thread.later(() -> again.complete(rounds.incrementAndGet() < MANY));
            return again.future();
        });

        assertThat(rounds).hasValue(MANY);
    }

    @Test
    void aLongLoopEndsWhenItsRoundsAnswerAtOnce() {
        loop(() -> Future.succeededFuture(rounds.incrementAndGet() < MANY));

        assertThat(rounds).hasValue(MANY);
    }

    @Test
    void aRoundThatThrowsFailsItsLoop() {
        assertThatThrownBy(() -> loop(() -> {
                    if (rounds.incrementAndGet() == 3) {
                        throw new IllegalStateException("the third round");
                    }
                    return Future.succeededFuture(true);
                }))
                .hasMessage("the third round");
        assertThat(rounds).hasValue(3);
    }

    private void loop(Supplier<Future<Boolean>> round) {
        thread.call(() -> thread.loop(round)).await().atMost(Duration.ofSeconds(60));
    }
}
