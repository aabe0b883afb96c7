package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.Journal;

/** Where a test may put decorators around a replica's ports. */
interface Wiring {
    Wiring SOUND = new Wiring() {};

    default Journal journal(Journal journal, Tables tables) {
        return journal;
    }

    default Broker.Intake intake(Broker.Intake intake) {
        return intake;
    }
}
