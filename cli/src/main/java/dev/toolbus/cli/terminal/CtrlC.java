package dev.toolbus.cli.terminal;

import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.terminal.Screen.Style;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jline.utils.Signals;

/** While open, the first Ctrl-C cancels the work in hand, and the second ends the program. */
public final class CtrlC implements AutoCloseable {
    private final Runnable cancel;
    private final AtomicBoolean pressed = new AtomicBoolean();
    private final Object previous;

    public CtrlC(Runnable cancel) {
        this.cancel = cancel;
        this.previous = Signals.register("INT", this::press);
    }

    /** Takes the signal back from a prompt, which handles it while it is shown. */
    public void listen() {
        Signals.register("INT", this::press);
    }

    public void press() {
        if (pressed.getAndSet(true)) {
            System.exit(Outcome.CANCELLED.exitCode());
        }
        try {
            cancel.run();
        } catch (Failure failure) {
            Screen.ERR.line(Style.RED, "Could not cancel: " + failure.getMessage() + " Ctrl-C again leaves.");
        }
    }

    public boolean wasPressed() {
        return pressed.get();
    }

    @Override
    public void close() {
        Signals.unregister("INT", previous);
    }
}
