package dev.toolbus.agent.loop;

/** What a run's followers are told. Milestones follow from the journal, so their numbers are the same everywhere. */
public sealed interface Milestone {
    record Started() implements Milestone {}

    record Said(Message message) implements Milestone {}

    record CallStarted(Call call) implements Milestone {}

    record ApprovalRequested(WaitingApproval approval, int step) implements Milestone {}

    record CallFinished(Call call) implements Milestone {}

    record Finished() implements Milestone {}
}
