package dev.toolbus.agent.engine.live;

import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.state.RunState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The subscribers of one run on this replica, and the reply that is arriving for it. */
public final class Subscribers {
    private final List<Subscriber> subscribers = new ArrayList<>();
    private final List<Subscriber> newcomers = new ArrayList<>();
    private final List<Subscriber> beforeRead = new ArrayList<>();
    private @Nullable RunState state;
    private @Nullable LiveStep live;

    /** For a run that is being created. It sees the next {@link #show}. */
    public void add(Subscriber subscriber) {
        newcomers.add(subscriber);
    }

    /**
     * It sees nothing until a read that begins later, so never a state older than what its client may know. A read or
     * a write that is already under way may have missed another replica's.
     */
    public void addAfterRead(Subscriber subscriber) {
        beforeRead.add(subscriber);
    }

    /** The next {@link #show} is of a read that begins now. */
    public void readBegins() {
        newcomers.addAll(beforeRead);
        beforeRead.clear();
    }

    public void show(RunState latest) {
        state = latest;
        subscribers.removeIf(Subscriber::isDone);
        subscribers.addAll(newcomers);
        newcomers.clear();
        if (latest.isAsking(latest.ask())) {
            liveStep(latest.ask(), latest.milestones().size());
        }
        tell();
    }

    /** Takes deltas that begin at {@code index} of their request, leaving out any that it has or that follow a gap. */
    public void hear(int ask, int anchor, int index, List<Delta> deltas) {
        LiveStep step = liveStep(ask, anchor);
        int known = step.deltas().size() - index;
        if (step.ask() == ask && known >= 0 && known < deltas.size()) {
            step.deltas().addAll(deltas.subList(known, deltas.size()));
            tell();
        }
    }

    public void dismiss(Throwable why) {
        List<Subscriber> all = new ArrayList<>(subscribers);
        all.addAll(newcomers);
        all.addAll(beforeRead);
        beforeRead.clear();
        subscribers.clear();
        newcomers.clear();
        all.forEach(subscriber -> subscriber.dismiss(why));
    }

    @Nullable
    public LiveStep live() {
        return live;
    }

    public boolean isEmpty() {
        subscribers.removeIf(Subscriber::isDone);
        return subscribers.isEmpty() && newcomers.isEmpty() && beforeRead.isEmpty();
    }

    public boolean wantsDeltas() {
        return subscribers.stream().anyMatch(Subscriber::wantsDeltas);
    }

    /** Someone waits for a run that may well end soon. */
    public boolean expectsProgress() {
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
        if (shown != null && !subscribers.isEmpty()) {
            List.copyOf(subscribers).forEach(subscriber -> subscriber.see(shown, live));
        }
    }
}
