package dev.toolbus.agent.run.engine;

import dev.toolbus.agent.loop.RunState;
import dev.toolbus.agent.loop.RunStatus;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The watchers of one run on this replica, and the reply that is arriving for it. */
final class Audience {
    private final List<Watcher> watchers = new ArrayList<>();
    private final List<Watcher> newcomers = new ArrayList<>();
    private @Nullable RunState state;
    private @Nullable LiveStep live;

    /** It sees nothing before the next {@link #show}, so never a state older than what its client may know. */
    void add(Watcher watcher) {
        newcomers.add(watcher);
    }

    void show(RunState latest) {
        state = latest;
        watchers.addAll(newcomers);
        newcomers.clear();
        if (latest.isAsking(latest.ask())) {
            liveStep(latest.ask(), latest.milestones().size());
        }
        tell();
    }

    /** Takes deltas that begin at {@code index} of their request, leaving out any that it has or that follow a gap. */
    void hear(int ask, int anchor, int index, List<Delta> deltas) {
        LiveStep step = liveStep(ask, anchor);
        int known = step.deltas().size() - index;
        if (step.ask() == ask && known >= 0 && known < deltas.size()) {
            step.deltas().addAll(deltas.subList(known, deltas.size()));
            tell();
        }
    }

    void dismiss(Throwable why) {
        List<Watcher> all = new ArrayList<>(watchers);
        all.addAll(newcomers);
        watchers.clear();
        newcomers.clear();
        all.forEach(watcher -> watcher.dismiss(why));
    }

    @Nullable
    LiveStep live() {
        return live;
    }

    boolean isEmpty() {
        watchers.removeIf(Watcher::isDone);
        return watchers.isEmpty() && newcomers.isEmpty();
    }

    boolean wantsDeltas() {
        return watchers.stream().anyMatch(Watcher::wantsDeltas);
    }

    /** Someone waits for a run that may well end soon. */
    boolean expectsProgress() {
        return !isEmpty() && state != null && state.status() == RunStatus.RUNNING;
    }

    private LiveStep liveStep(int ask, int anchor) {
        if (live == null || live.ask() < ask) {
            live = new LiveStep(ask, anchor);
        }
        return live;
    }

    private void tell() {
        RunState shown = state;
        if (shown != null && !watchers.isEmpty()) {
            List.copyOf(watchers).forEach(watcher -> watcher.see(shown, live));
        }
    }
}
