package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.Append;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.engine.Turn;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.Plan;
import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Bugs in the ports, each of which the audit must report under the guarantee that it breaks. */
enum PlantedBug implements Wiring {
    STORE_IGNORES_THE_VERSION(Guarantee.NO_REPEATED_EFFECT) {
        @Override
        public Journal journal(Journal journal, Tables tables) {
            return new Altered(journal, append -> {
                int next = tables.find(append.state().start().id())
                                .map(run -> run.journal.size())
                                .orElse(0)
                        + 1;
                return with(append, append.version() == 1 ? 1 : next, append.inOutbox());
            });
        }
    },

    WRITE_SKIPS_THE_OUTBOX(Guarantee.RUNS_END) {
        @Override
        public Journal journal(Journal journal, Tables tables) {
            return new Altered(journal, append -> with(append, append.version(), false));
        }
    },

    RESULT_ACKNOWLEDGED_BEFORE_IT_IS_STORED(Guarantee.ONE_RESULT_FOR_EACH_CALL) {
        @Override
        public Broker.Intake intake(Broker.Intake intake) {
            return (runId, reply) -> {
                intake.take(runId, reply);
                return Future.succeededFuture(Optional.of(Verdict.APPLIED));
            };
        }
    };

    final Guarantee breaks;

    PlantedBug(Guarantee breaks) {
        this.breaks = breaks;
    }

    private static Append with(Append append, int version, boolean inOutbox) {
        return new Append(append.state(), version, append.entries(), append.at(), inOutbox, append.idempotencyKey());
    }

    private record Altered(Journal journal, UnaryOperator<Append> change) implements Journal {
        @Override
        public Future<Boolean> append(int lease, Append append) {
            return journal.append(lease, change.apply(append));
        }

        @Override
        public Future<Optional<Replayed>> read(UUID runId, @Nullable Replayed known, RunMemory.Allotment memory) {
            return journal.read(runId, known, memory);
        }

        @Override
        public Future<List<Turn>> turnsBefore(UUID conversationId, int turn) {
            return journal.turnsBefore(conversationId, turn);
        }

        @Override
        public Future<Void> cancelUnread(UUID runId, long now) {
            return journal.cancelUnread(runId, now);
        }

        @Override
        public Future<String> store(Plan plan) {
            return journal.store(plan);
        }
    }
}
