package dev.toolbus.agent.engine.live;

import java.util.ArrayList;
import java.util.List;

/**
 * The deltas of one model request so far. Every subscriber reads this one list at its own pace.
 *
 * @param anchor how many milestones come before them
 */
public record LiveStep(int ask, int anchor, List<Delta> deltas) {
    LiveStep(int ask, int anchor) {
        this(ask, anchor, new ArrayList<>());
    }
}
