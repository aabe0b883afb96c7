package dev.toolbus.agent.engine.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulationTest {
    private static final int HISTORIES = 2000;
    private static final int LEAST_OCCURRENCES = 10;
    private static final int HISTORIES_TO_FIND_A_BUG = 500;

    @Test
    void everyHistoryKeepsTheGuarantees() {
        Long seed = Long.getLong("simulation.seed");
        if (seed != null) {
            World world = Simulation.play(seed, Wiring.SOUND, true);
            world.trace.forEach(System.out::println);
            assertSound(seed, world);
            return;
        }
        Map<Occurrence, Integer> occurrences = new EnumMap<>(Occurrence.class);
        int histories = Math.max(HISTORIES, Integer.getInteger("simulation.histories", 0));
        for (int next = 1; next <= histories; next++) {
            World world = Simulation.play(next, Wiring.SOUND, false);
            assertSound(next, world);
            world.occurrences.forEach((what, times) -> occurrences.merge(what, times, Integer::sum));
        }
        assertThat(Occurrence.values())
                .allSatisfy(what -> assertThat(occurrences.getOrDefault(what, 0))
                        .as("occurrences of %s", what)
                        .isGreaterThanOrEqualTo(LEAST_OCCURRENCES));
    }

    private static void assertSound(long seed, World world) {
        assertThat(world.violations)
                .as(
                        "Seed %d. For its trace: ./mvnw -Dquick -pl agent-service -am test -Dtest='SimulationTest#every*'"
                                + " -Dsurefire.failIfNoSpecifiedTests=false -Dsimulation.seed=%d",
                        seed, seed)
                .isEmpty();
    }

    @Test
    void aSeedGivesTheSameTraceTwice() {
        List<String> previous = List.of();
        for (int seed = 1; seed <= 20; seed++) {
            List<String> trace = Simulation.play(seed, Wiring.SOUND, true).trace;
            assertThat(Simulation.play(seed, Wiring.SOUND, true).trace)
                    .isEqualTo(trace)
                    .isNotEqualTo(previous);
            previous = trace;
        }
    }

    @ParameterizedTest
    @EnumSource
    void theAuditFinds(PlantedBug bug) {
        assertThat(IntStream.rangeClosed(1, HISTORIES_TO_FIND_A_BUG)
                        .mapToObj(seed -> Simulation.play(seed, bug, false))
                        .flatMap(world -> world.violations.stream())
                        .filter(violation -> violation.guarantee() == bug.breaks)
                        .findFirst())
                .as("a violation of %s", bug.breaks)
                .isPresent();
    }
}
