package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.Engine;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** While it is open, the engine's log is silent, and an error in it that no fault explains is a violation. */
final class EngineLog extends Handler {
    private static final Logger LOG = Logger.getLogger(Engine.class.getPackageName());

    private final World world;

    EngineLog(World world) {
        this.world = world;
        LOG.setUseParentHandlers(false);
        LOG.addHandler(this);
    }

    @Override
    public void publish(LogRecord line) {
        world.log("the engine logs: %s", line.getMessage());
        if (line.getThrown() != null && !(line.getThrown() instanceof InMemoryJournal.RowRefused)) {
            world.threw(line.getMessage(), line.getThrown());
        }
    }

    @Override
    public void flush() {
        // Nothing is buffered.
    }

    @Override
    public void close() {
        LOG.removeHandler(this);
        LOG.setUseParentHandlers(true);
    }
}
