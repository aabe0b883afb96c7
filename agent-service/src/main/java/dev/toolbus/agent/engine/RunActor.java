package dev.toolbus.agent.engine;

import dev.toolbus.agent.engine.live.Subscribers;
import dev.toolbus.agent.loop.Command;
import dev.toolbus.agent.loop.Deadlines;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.store.journal.JournalReader.Replayed;
import dev.toolbus.agent.validation.Refusal;
import io.quarkus.logging.Log;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A run in this replica's memory: decide on the waiting events, store the entries, then carry out the commands.
 * The state here is a cache. A write fails if another replica has written since, and then the events are decided
 * again on what it wrote; an answer that needs no write is given only after a read.
 */
public final class RunActor {
    private static final long RETRY_MS = 250;

    private final UUID id;
    private final Engine engine;
    private final Subscribers audience = new Subscribers();
    private final Asking asking = new Asking();
    private List<Delivery> inbox = new ArrayList<>();
    private @Nullable Replayed stored;
    private boolean stale;
    private boolean busy;
    private int commandsInHand;
    private boolean held;
    private long lastActive = System.currentTimeMillis();

    RunActor(UUID id, Engine engine) {
        this.id = id;
        this.engine = engine;
    }

    /** The event is made from the state that it is decided on. */
    public Future<Outcome> deliver(Function<RunState, Event> event) {
        Delivery delivery = new Delivery(event, Promise.promise());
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
        if (isIdle() && audience.isEmpty()) {
            stale = true;
            lastActive = 0;
        } else {
            refresh();
        }
    }

    private void wake() {
        if (!busy) {
            busy = true;
            engine.thread().later(this::advance);
        }
    }

    private void advance() {
        lastActive = System.currentTimeMillis();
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
        List<Delivery> covered = List.copyOf(inbox);
        engine.reader().read(id, stored).onComplete(result -> {
            if (result.succeeded() && result.result().isPresent()) {
                covered.forEach(Delivery::markRead);
                show(result.result().get());
                advance();
            } else if (result.failed() && Refusal.isOutage(result.cause())) {
                tryLater();
            } else {
                giveUp(result.failed() ? result.cause() : Engine.noSuchRun(id.toString()));
            }
        });
    }

    private void decide(Replayed before) {
        List<Delivery> taken = inbox;
        inbox = new ArrayList<>();
        Decisions round = Decisions.decide(engine.loop(), before.state(), taken, System.currentTimeMillis());
        if (round.entries().isEmpty()) {
            if (taken.stream().allMatch(Delivery::wasRead)) {
                round.answer();
            } else {
                putBack(taken);
            }
            advance();
            return;
        }
        boolean hold = !round.commands().isEmpty() || commandsInHand > 0;
        Append append = new Append(round.state(), before.version() + 1, round.entries(), round.at(), hold, null);
        engine.writer().append(append).onComplete(result -> {
            if (result.succeeded() && result.result()) {
                written(append, round.commands());
                round.answer();
                advance();
                return;
            }
            putBack(taken);
            if (result.succeeded()) {
                advance();
            } else {
                if (!Refusal.isOutage(result.cause())) {
                    Log.errorf(result.cause(), "Run %s could not be written; trying again", id);
                }
                tryLater();
            }
        });
    }

    void written(Append append, List<Command> commands) {
        held = append.hold();
        engine.reporter().record(append.state(), append.entries(), append.at());
        show(new Replayed(append.state(), append.version()));
        for (Command command : commands) {
            commandsInHand++;
            engine.commands().carryOut(this, command).onComplete(done -> {
                commandsInHand--;
                settle();
            });
        }
    }

    /** A hold that outlasts the run is given up by the next sweep, in one statement with the others. */
    private void settle() {
        if (isIdle() && stored != null && stored.state().hasEnded()) {
            lastActive = 0;
            if (!held && audience.isEmpty()) {
                engine.forget(this);
            }
        }
    }

    private void show(Replayed latest) {
        if (stored == null || stored.version() <= latest.version()) {
            stored = latest;
        }
        asking.abortUnlessWanted(stored.state());
        audience.show(stored.state());
    }

    private void putBack(List<Delivery> taken) {
        taken.addAll(inbox);
        inbox = taken;
        stale = true;
    }

    private void tryLater() {
        stale = true;
        engine.thread().pause(RETRY_MS).onComplete(passed -> advance());
    }

    private void giveUp(Throwable why) {
        if (!(why instanceof Refusal)) {
            Log.errorf(why, "The journal of run %s cannot be read", id);
        }
        engine.forget(this);
        asking.abort();
        audience.dismiss(why);
        List<Delivery> unanswered = inbox;
        inbox = new ArrayList<>();
        busy = false;
        unanswered.forEach(delivery -> delivery.outcome().fail(why));
    }

    /** Nothing is being read, written or carried out. */
    public boolean isIdle() {
        return !busy && commandsInHand == 0;
    }

    public boolean isDue(long now) {
        Long next = busy || stored == null ? null : Deadlines.next(stored.state());
        return next != null && next <= now;
    }

    /** Gives up the hold in memory. Present if there is one to give up in the database. */
    Optional<Replayed> dropHold() {
        boolean wasHeld = held;
        held = false;
        return Optional.ofNullable(wasHeld ? stored : null);
    }

    public long lastActive() {
        return lastActive;
    }

    /** For commands, which follow a write. */
    public RunState state() {
        return Objects.requireNonNull(stored).state();
    }

    public UUID id() {
        return id;
    }

    public Subscribers audience() {
        return audience;
    }

    public Asking asking() {
        return asking;
    }
}
