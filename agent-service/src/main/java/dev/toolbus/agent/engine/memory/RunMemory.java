package dev.toolbus.agent.engine.memory;

import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.validation.Refusal;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The memory of the runs on this replica. A team that has no room may still bring in one run at a time, as an
 * overdraft, so its runs slow down but never stop. Heavy overdrafts are one at a time for all teams together.
 */
@Singleton
public class RunMemory {
    /** No team has this name. */
    private static final String ANY_TEAM = "";

    /** Nor this one. */
    private static final String CATCHING_UP = " ";

    private static final long HEAVY_OVERDRAFT = 1 << 20;

    private static final long NOTHING = -1;

    private record Pinned(String team, long bytes, int runs) {}

    private final ByteBudget budget;
    private final long keptForWaking;
    private final long smallCatchUp;
    private final Set<String> overdrawn = new LinkedHashSet<>();
    private final IdentityHashMap<Plan, Pinned> plans = new IdentityHashMap<>();

    public RunMemory(Heap heap) {
        this.budget = new ByteBudget(heap.runs());
        this.keptForWaking = heap.runs() / 16;
        this.smallCatchUp = heap.runs() / 1024;
    }

    /** New runs stop a little before stored ones do, since it is by ending that runs make room. */
    public boolean admits(String team, long bytes) {
        return budget.hasRoomOrIsAlone(team, bytes + keptForWaking);
    }

    public boolean isOverShare(String team) {
        return !budget.hasRoom(team, 0);
    }

    /** The teams that have no room and have used their overdraft. */
    public List<String> fullTeams() {
        return overdrawn.stream().filter(team -> !admits(team, 0)).toList();
    }

    public long total() {
        return budget.total();
    }

    public Allotment allot() {
        return new Allotment(false);
    }

    /**
     * For reading what other replicas have added to a run in memory, which after a pause may be much, and to every run.
     * With no room, large readings go one at a time. They have an overdraft of their own, because the run that holds
     * its team's may be waiting for this one.
     */
    public Allotment allotForCatchingUp() {
        return new Allotment(true).forceUpTo(smallCatchUp);
    }

    public static Refusal noRoom(String team) {
        return Refusal.overLimit(
                "The runs of team '%s' take all the memory that this replica can give them. Try again shortly, or cancel some."
                        .formatted(team),
                Duration.ofSeconds(1));
    }

    /** The memory of one run, or of one reading of it. */
    public final class Allotment {
        private final boolean catchingUp;
        private String team = ANY_TEAM;
        private long bytes;
        private long exempt = NOTHING;
        private @Nullable String overdraft;
        private @Nullable Plan plan;

        private Allotment(boolean catchingUp) {
            this.catchingUp = catchingUp;
        }

        /** Adds the bytes before they are taken, or refuses as {@link Refusal.Kind#OVER_LIMIT}. */
        public void require(String owner, long more) {
            if (overdraft == null && bytes + more > exempt && !budget.hasRoom(owner, more)) {
                String kind = catchingUp ? CATCHING_UP : bytes + more > HEAVY_OVERDRAFT ? ANY_TEAM : owner;
                if (!overdrawn.add(kind)) {
                    throw noRoom(owner);
                }
                overdraft = kind;
            }
            set(owner, bytes + more);
        }

        /** What it turned out to take. */
        public void set(String owner, long taken) {
            budget.add(owner, taken - bytes);
            team = owner;
            bytes = taken;
        }

        /** Gives back what was required for work that is now done. */
        public void shrink() {
            set(team, 0);
        }

        /** A plan that was read from storage counts once, for as long as any run here uses it. */
        public void pin(Plan used, long planBytes) {
            if (plan == null && planBytes > 0) {
                plan = used;
                Pinned known = plans.get(used);
                if (known == null) {
                    known = new Pinned(team, planBytes, 0);
                    budget.add(team, planBytes);
                }
                plans.put(used, new Pinned(known.team(), known.bytes(), known.runs() + 1));
            }
        }

        /** Nothing is refused until {@link #repay}. This is for work that must end before any room can be made. */
        public Allotment force() {
            return forceUpTo(Long.MAX_VALUE);
        }

        public Allotment forceUpTo(long most) {
            exempt = most;
            return this;
        }

        public boolean isOverdraft() {
            return exempt == Long.MAX_VALUE || overdraft != null;
        }

        /** The work that needed an overdraft is done, so the next run may have one. */
        public void repay() {
            overdrawn.remove(overdraft);
            overdraft = null;
            exempt = NOTHING;
        }

        public void release() {
            repay();
            shrink();
            Pinned pinned = plan == null ? null : plans.remove(plan);
            if (pinned != null && pinned.runs() > 1) {
                plans.put(plan, new Pinned(pinned.team(), pinned.bytes(), pinned.runs() - 1));
            } else if (pinned != null) {
                budget.add(pinned.team(), -pinned.bytes());
            }
            plan = null;
        }
    }
}
