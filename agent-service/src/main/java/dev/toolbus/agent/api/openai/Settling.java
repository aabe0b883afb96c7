package dev.toolbus.agent.api.openai;

import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.runs.Run;
import dev.toolbus.agent.runs.RunEvent;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.function.Function;

/** Cuts a run's events short where it awaits approval, so that the last event always holds the {@link Run}. */
final class Settling {
    /** Follows the last event, since Mutiny can stop before an item but not after one. */
    private static final RunEvent END = new RunEvent(null, "end", "");

    private final Function<String, Uni<Run>> read;
    private String runId = "";

    private Settling(Function<String, Uni<Run>> read) {
        this.read = read;
    }

    static Multi<RunEvent> of(Multi<RunEvent> events, Function<String, Uni<Run>> read) {
        return events.onItem()
                .transformToMultiAndConcatenate(new Settling(read)::next)
                .select()
                .first(event -> !event.equals(END));
    }

    /** A repeated request hears of approvals that were given long ago, so the run itself is asked. */
    private Multi<RunEvent> next(RunEvent event) {
        if (event.data() instanceof RunEvent.Started started) {
            runId = started.id().toString();
        }
        if (!event.type().equals("approval.requested")) {
            return Multi.createFrom().item(event);
        }
        return read.apply(runId)
                .toMulti()
                .filter(run -> run.status() == RunStatus.AWAITING_APPROVAL)
                .onItem()
                .transformToIterable(run -> List.of(new RunEvent(null, event.type(), run), END));
    }
}
