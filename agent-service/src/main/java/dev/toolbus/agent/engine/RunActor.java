package dev.toolbus.agent.engine;

import dev.toolbus.agent.engine.live.Subscribers;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.Command;
import dev.toolbus.agent.loop.Deadlines;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * A run in this replica's memory: decide on the waiting events, store the entries, then carry out the commands.
 * The state here is a cache. A write fails if another replica has written since, and then the events are decided
 * again on what it wrote; an answer that needs no write is given only after a read.
 */
public final class RunActor {
    private static final Logger LOG = Logger.getLogger(RunActor.class);
    private static final long RETRY_MS = 250;

    /** The actor, its subscribers and their connections. */
    private static final long OWN_BYTES = 2048;

    private final UUID id;
    private final Engine engine;
    private final Subscribers subscribers = new Subscribers();
    private final CommandRunner commands;
    private final RunMemory.Allotment memory;
    private List<Delivery> inbox = new ArrayList<>();
    private @Nullable Replayed stored;
    private boolean stale;
    private boolean busy;

    private boolean inOutbox;
    private boolean givenUp;
    private long lastActive;

    RunActor(UUID id, Engine engine) {
        this.id = id;
        this.engine = engine;
        this.commands = new CommandRunner(this, engine);
        this.memory = engine.memory.allot();
        this.lastActive = engine.scheduler.now();
    }

    /** The event is made from the state that it is decided on. */
    Future<Outcome> deliver(Function<RunState, Event> event, boolean heavy) {
        Delivery delivery = new Delivery(event, heavy);
        inbox.add(delivery);
        wake();
        return delivery.outcome().future();
    }

    /** Another replica may have written. */
    public void refresh() {
        stale = true;
        wake();
    }

    /** Another replica has written. A run that only lingers here is not read again, but left to the next sweep. */
    public void overtaken() {
        if (isIdle() && subscribers.isEmpty()) {
            stale = true;
            lastActive = 0;
        } else {
            refresh();
        }
    }

    private void wake() {
        if (!busy && !givenUp) {
            busy = true;
            engine.scheduler.later(this::advance);
        }
    }

    private void advance() {
        lastActive = engine.scheduler.now();
        if (stale || stored == null) {
            read();
        } else if (!inbox.isEmpty()) {
            decide(stored);
        } else {
            busy = false;
            settle();
        }
    }

    private void read() {
        stale = false;
        subscribers.readBegins();
        List<Delivery> covered = List.copyOf(inbox);
        // A run in memory may have commands in hand, so it is not turned away for what another replica has added.
        boolean catchingUp = stored != null;
        RunMemory.Allotment reading = catchingUp ? engine.memory.allotForCatchingUp() : memory;
        Scheduler.attempt(() -> engine.journal.read(id, stored, reading)).onComplete(result -> {
            if (catchingUp) {
                reading.release();
            } else {
                reading.shrink();
            }
            if (result.succeeded() && result.result().isPresent()) {
                covered.forEach(Delivery::markRead);
                show(result.result().get());
                advance();
            } else if (result.failed()
                    && (Refusal.isOutage(result.cause()) || (catchingUp && Refusal.isOverLimit(result.cause())))) {
                tryLater();
            } else {
                giveUp(result.failed() ? result.cause() : Engine.noSuchRun(id.toString()));
            }
        });
    }

    private void decide(Replayed before) {
        List<Delivery> taken = inbox;
        inbox = new ArrayList<>();
        // The loop is pure and a state is immutable, so any thread can decide. This actor stays busy meanwhile.
        engine.scheduler
                .offloadIf(
                        taken.stream().anyMatch(Delivery::isHeavy),
                        () -> Decisions.on(taken, engine.loop, before.state(), engine.scheduler.now()))
                .onSuccess(decided -> store(decided, before.version() + 1))
                .onFailure(fault -> {
                    putBack(taken);
                    giveUp(fault);
                });
    }

    private void store(Decisions decided, int version) {
        decided.passOnRefusals();
        if (decided.changeNothing()) {
            if (decided.deliveries().stream().allMatch(Delivery::wasRead)) {
                decided.answer();
            } else {
                putBack(decided.deliveries());
            }
            advance();
            return;
        }
        Append append = decided.toAppend(version, commands.isBusy());
        engine.write(append).onComplete(result -> {
            if (result.succeeded() && result.result()) {
                written(append, decided.commands());
                decided.answer();
                advance();
                return;
            }
            putBack(decided.deliveries());
            if (result.succeeded()) {
                advance();
                return;
            }
            if (!Refusal.isOutage(result.cause())) {
                failUnstorable(result.cause());
            }
            tryLater();
        });
    }

    /** The database refused the row itself, and would again. An ended run takes no more from the same events. */
    private void failUnstorable(Throwable why) {
        LOG.errorf(why, "Run %s could not be written, so it fails", id);
        inbox.add(0, new Delivery(state -> new Event.Broke(CommandRunner.INTERNAL_ERROR), false));
    }

    void written(Append append, List<Command> given) {
        inOutbox = append.inOutbox();
        engine.listener.stored(append.state(), append.entries(), append.at());
        show(new Replayed(append.state(), append.version(), stored == null ? 0 : stored.planBytes()));
        given.forEach(command -> commands.carryOut(command).onComplete(done -> settle()));
    }

    /** An ended run that is still in the outbox is taken out by the next sweep, in one statement with the others. */
    private void settle() {
        if (!isIdle()) {
            return;
        }
        memory.repay();
        if (stored != null && stored.state().hasEnded()) {
            lastActive = 0;
            if (!inOutbox && subscribers.isEmpty()) {
                engine.forget(this);
            }
        }
    }

    private void show(Replayed latest) {
        if (stored == null || stored.version() <= latest.version()) {
            stored = latest;
        }
        RunState state = stored.state();
        memory.set(state.start().team(), OWN_BYTES + state.totals().bytes());
        memory.pin(state.plan(), stored.planBytes());
        commands.stopAskingUnlessWanted(state);
        subscribers.show(state);
    }

    private void putBack(List<Delivery> taken) {
        inbox.addAll(0, taken);
        stale = true;
    }

    private void tryLater() {
        stale = true;
        engine.scheduler.pause(RETRY_MS).onComplete(passed -> advance());
    }

    /** The run is gone, unreadable or has no room. What was sent to it goes back to its senders, who keep it. */
    private void giveUp(Throwable why) {
        if (!(why instanceof Refusal) && !(why instanceof UnreadableRun)) {
            LOG.errorf(why, "Run %s could not be read or advanced", id);
        }
        givenUp = true;
        busy = false;
        engine.forget(this);
        if (inOutbox && !Refusal.isGone(why)) {
            engine.fence.giveUp("run %s, which it was advancing, can no longer be read".formatted(id));
        }
        commands.stopAsking();
        subscribers.dismiss(why);
        inbox.forEach(delivery -> delivery.outcome().fail(why));
    }

    boolean hasGivenUp() {
        return givenUp;
    }

    /** Nothing is being read, written or carried out. */
    public boolean isIdle() {
        return !busy && !commands.isBusy();
    }

    public boolean isDue(long now) {
        Long next = busy || stored == null ? null : Deadlines.next(stored.state());
        return next != null && next <= now;
    }

    /** Present if the database lists the run in this replica's outbox, from which the caller must now take it. */
    Optional<Replayed> leaveOutbox() {
        boolean wasListed = inOutbox;
        inOutbox = false;
        return Optional.ofNullable(wasListed ? stored : null);
    }

    public long lastActive() {
        return lastActive;
    }

    /** For an idle run, and for commands, which follow a write. */
    public RunState state() {
        return Objects.requireNonNull(stored).state();
    }

    public UUID id() {
        return id;
    }

    public Subscribers subscribers() {
        return subscribers;
    }

    /** This replica has a request to the model in flight for it. */
    public boolean isAsking() {
        return commands.isAsking();
    }

    /** Refuses, as {@link RunMemory#noRoom}, to let the run grow while its team has more than its share. */
    public void requireRoom() {
        if (stored != null) {
            memory.require(stored.state().start().team(), 0);
        }
    }

    RunMemory.Allotment memory() {
        return memory;
    }
}
