package dev.toolbus.agent.engine.simulation;

/** What docs/reliability.md promises. */
enum Guarantee {
    RUNS_END(1),
    ONE_RESULT_FOR_EACH_CALL(2),
    NO_REPEATED_EFFECT(3),
    MODEL_IS_NOT_TRUSTED(4),
    SLOW_CALL_DELAYS_ONLY_ITS_RUN(5),
    LINEAR_GROWTH(6),
    NO_HARM_TO_OTHER_TEAMS(7),
    TWO_RELEASES_TOGETHER(8),
    STOPPED_STAYS_STOPPED(9);

    record Violation(Guarantee guarantee, String what) {
        @Override
        public String toString() {
            return "Guarantee %d (%s): %s".formatted(guarantee.number, guarantee, what);
        }
    }

    private final int number;

    Guarantee(int number) {
        this.number = number;
    }
}
