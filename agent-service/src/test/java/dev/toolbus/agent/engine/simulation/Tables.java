package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.Append;
import dev.toolbus.agent.loop.Deadlines;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.journal.Payload;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.Spending;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.validation.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What PostgreSQL holds, and the statements that write journals. The SQL in {@code store.journal} is the model. */
final class Tables {
    /** For how long a run that one sweep has taken is left alone by the others. */
    static final int SWEEP_MS = 2000;

    /** The writer that {@link #cancelUnread} names in its notification. */
    private static final int NO_WRITER = -1;

    record JournalRow(long at, String entries) {}

    record LeaseRow(long expiresAt, int format) {}

    record KeptRow(boolean retryable, long sweptUntil, String result) {}

    /** A row of {@code runs}, with the rows of other tables that belong to it. Its version is its journal's length. */
    static final class RunRow {
        final RunStart start;
        final List<JournalRow> journal = new ArrayList<>();
        final Set<Integer> holders = new TreeSet<>();
        final Map<String, KeptRow> kept = new LinkedHashMap<>();
        final Map<Payload, String> excerpts = new HashMap<>();
        final List<RunRow> children = new ArrayList<>();
        int format = JournalFormat.FIRST;
        long sweptUntil;

        @Nullable
        Long wakeAt;

        /** Stands for the row's other columns. Engines and the audit replay the journal instead. */
        RunState latest;

        /** The version of a row that no replica can parse, or 0. */
        int damaged;

        boolean wasUnreadable;
        boolean unreadableForGood;
        boolean refusedARow;

        RunRow(RunState first) {
            this.start = first.start();
            this.latest = first;
        }

        UUID id() {
            return start.id();
        }

        boolean isOpen() {
            return !latest.hasEnded();
        }

        boolean isUnreadable() {
            return damaged > 0 || format > JournalFormat.LATEST;
        }

        /** This run and those below it, as far as the way down meets the condition. */
        Stream<RunRow> tree(Predicate<RunRow> condition) {
            return Stream.concat(
                    Stream.of(this), children.stream().filter(condition).flatMap(child -> child.tree(condition)));
        }

        Spending spentByTree() {
            return tree(any -> true).map(run -> run.latest.totals().own()).reduce(Spending.NONE, Spending::plus);
        }

        @Override
        public String toString() {
            return id().toString();
        }
    }

    final List<RunRow> runs = new ArrayList<>();
    final Map<Integer, LeaseRow> leases = new HashMap<>();
    int lastLease;
    long awayUntil;

    /** Hears of each write, with the lease that made it. */
    BiConsumer<Integer, RunRow> onWrite = (lease, run) -> {};

    private final Map<UUID, RunRow> byId = new HashMap<>();
    private final World world;

    Tables(World world) {
        this.world = world;
    }

    Optional<RunRow> find(UUID id) {
        return Optional.ofNullable(byId.get(id));
    }

    RunRow get(UUID id) {
        return Objects.requireNonNull(byId.get(id));
    }

    /** In the order of their turns. */
    List<RunRow> conversation(UUID id) {
        return runs.stream()
                .filter(run -> run.start.conversationId().equals(id))
                .toList();
    }

    boolean isLive(int lease) {
        LeaseRow row = leases.get(lease);
        return row != null && row.expiresAt() > world.now();
    }

    /** The latest format that all leases read which expire after that time. */
    int commonFormat(long since) {
        int format = JournalFormat.LATEST;
        for (LeaseRow lease : leases.values()) {
            format = lease.expiresAt() > since ? Math.min(format, lease.format()) : format;
        }
        return format;
    }

    boolean append(int lease, Append append, String entries) {
        RunStart start = append.state().start();
        if (!isLive(lease)) {
            world.note(Occurrence.WRITE_WITHOUT_LEASE, start.id());
            throw Refusal.unavailable("The lease has expired.");
        }
        if (append.version() == 1 && !create(append.state())) {
            return false;
        }
        RunRow run = get(start.id());
        if (run.journal.size() != append.version() - 1) {
            world.note(Occurrence.RIVAL_WRITE, run);
            return false;
        }
        if (append.format() > commonFormat(world.now())) {
            world.note(Occurrence.FORMAT_REFUSED, run);
            return false;
        }
        run.format = Math.max(run.format, append.format());
        run.holders.removeIf(holder -> append.recovers() || holder == lease);
        if (append.inOutbox()) {
            run.holders.add(lease);
        }
        run.wakeAt = append.inOutbox() ? null : Deadlines.next(append.state());
        write(lease, run, append.state(), new JournalRow(append.at(), entries));
        return true;
    }

    private boolean create(RunState first) {
        RunStart start = first.start();
        if (byId.containsKey(start.id()) || conversation(start.conversationId()).size() >= start.turn()) {
            return false;
        }
        RunRow run = new RunRow(first);
        runs.add(run);
        byId.put(start.id(), run);
        if (start.parent() != null) {
            get(start.parent().runId()).children.add(run);
        }
        return true;
    }

    void cancelUnread(RunRow run, long at) {
        if (run.isOpen()) {
            world.note(Occurrence.CANCELLED_UNREAD, run);
            List<Entry> ended = List.of(new Entry.Ended(Ending.cancelled(), null));
            run.wakeAt = null;
            run.holders.add(0);
            write(NO_WRITER, run, run.latest.replay(ended, at), new JournalRow(at, JournalFormat.write(ended)));
        }
    }

    /** A replica of a later release adds a row that leads to no command, and changes nothing that this one knows. */
    void writeLaterFormat(RunRow run) {
        run.format = JournalFormat.LATEST + 1;
        run.wakeAt = Deadlines.next(run.latest);
        write(NO_WRITER, run, run.latest, new JournalRow(world.now(), "[]"));
    }

    private void write(int lease, RunRow run, RunState state, JournalRow row) {
        run.latest = state;
        run.sweptUntil = 0;
        run.journal.add(row);
        world.log(
                "lease %d wrote %s v%d, holders %s: %.600s",
                lease, run, run.journal.size(), run.holders, row.entries());
        onWrite.accept(lease, run);
    }
}
