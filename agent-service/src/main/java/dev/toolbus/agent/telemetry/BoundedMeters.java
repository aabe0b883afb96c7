package dev.toolbus.agent.telemetry;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** The meters for each value of a label that users choose. Past a limit, further values share those of one. */
final class BoundedMeters<M> {
    static final int MAX_VALUES = 200;
    /** No service or model can have this name. */
    static final String OTHER = "(other)";

    private final Map<String, M> byValue = new HashMap<>();
    private final Function<String, M> register;

    BoundedMeters(Function<String, M> register) {
        this.register = register;
    }

    M of(String value) {
        M known = byValue.get(value);
        return known != null ? known : byValue.computeIfAbsent(byValue.size() < MAX_VALUES ? value : OTHER, register);
    }
}
