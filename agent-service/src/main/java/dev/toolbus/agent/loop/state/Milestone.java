package dev.toolbus.agent.loop.state;

import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.WaitingApproval;

/** What a run's subscribers are told. Milestones follow from the journal, so their numbers are the same everywhere. */
public sealed interface Milestone {
    record Started() implements Milestone {}

    record Said(Message message) implements Milestone {}

    /** Stands in place of a {@link Said}, for a reply that was not taken as the answer. */
    record Withdrawn() implements Milestone {}

    record CallStarted(Call call) implements Milestone {}

    record ApprovalRequested(WaitingApproval approval, int step) implements Milestone {}

    record CallFinished(Call call) implements Milestone {}

    record Finished() implements Milestone {}
}
