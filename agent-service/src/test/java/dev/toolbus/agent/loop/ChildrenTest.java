package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.journal.Usage;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChildrenTest {
    private final Script parent = new Script("""
            {limits: {max_steps: 9, max_total_tokens: 100},
             tools: [{alias: 'research', target: {type: 'agent', team: 't', agent: 'researcher'}}]}""");
    private final Script child = child("");

    private static Script child(String budgets) {
        return new Script(
                "{tools: [{alias: 'look'}, {alias: 'pay', approval: true}]}",
                "{id: '00000000-0000-0000-0000-000000000002', parent: {run_id: '%s', call_id: 'a', depth: 1%s}}"
                        .formatted(Script.ID, budgets));
    }

    private static Event report(Script of) {
        return Children.report(of.state, of.state.start().parent());
    }

    @Test
    void theParentSeesOnlyTheAnswerAndPaysForAllOfIt() {
        assertThat(parent.calls("a research")).isEqualTo("send a");
        child.calls("x look");
        child.answer("x", "'working notes'");
        assertThat(child.says("Found it.")).isEqualTo("report");

        assertThat(parent.on(report(child))).isEqualTo("ask");
        assertThat(parent.on(report(child))).isEmpty();
        assertThat(parent.told()).containsOnlyKeys("a").containsValue("Found it.");
        assertThat(parent.state.usage().modelCalls()).isEqualTo(3);
        assertThat(Budgets.tokensLeft(parent.state)).isEqualTo(55);
    }

    @Test
    void approvalsSurfaceUnderAnIdOfTheirOwnAndOldNewsIsIgnored() {
        parent.calls("a research");
        assertThat(child.calls("a pay")).isEqualTo("report");
        Event waiting = report(child);
        parent.on(waiting);

        assertThat(parent.state.status()).isEqualTo(RunStatus.AWAITING_APPROVAL);
        assertThat(parent.state.approvals()).singleElement().satisfies(approval -> {
            assertThat(approval.id()).isEqualTo("a-2");
            assertThat(approval.callId()).isEqualTo("a");
            assertThat(approval.runId()).isEqualTo(child.state.start().id());
        });

        assertThat(child.approve("a", null)).isEqualTo("send a, report");
        parent.on(report(child));
        parent.on(waiting);
        assertThat(parent.state.status()).isEqualTo(RunStatus.RUNNING);
    }

    @Test
    void cancelReachesDownEvenAfterACrash() {
        parent.calls("a research");
        assertThat(parent.on(new Event.Cancelled())).isEqualTo("cancel a");
        assertThat(parent.on(new Event.Recovered())).isEqualTo("cancel a");
    }

    @Test
    void aChildStopsAtWhatItsParentHadLeft() {
        parent.calls("a research");
        Script poor = child(", tokens_left: 10");
        poor.calls("x look");
        assertThat(poor.answer("x", "1")).isEqualTo("report");
        parent.on(report(poor));
        assertThat(parent.call("a").error()).contains("max_total_tokens");

        Script hurried = child(", deadline: 1000200");
        assertThat(hurried.after(200)).isEqualTo("report");
        assertThat(hurried.state.ending().exitReason()).isEqualTo("timeout");
    }

    @Test
    void oneChildHasItsParentsPlaceAndTheOthersWaitForRoom() {
        assertThat(parent.calls("a research", "b research", "c research", "d research"))
                .isEqualTo("send a, room for 3");
        assertThat(parent.on(new Event.RoomGranted(1))).isEqualTo("send b");

        assertThat(parent.on(answered("a"))).isEqualTo("room for 2");
        assertThat(parent.on(answered("b"))).isEqualTo("send c, room for 1");
        assertThat(parent.on(new Event.Recovered())).isEqualTo("send c, room for 1");
        assertThat(parent.on(new Event.Cancelled())).isEqualTo("cancel c");
        assertThat(parent.on(new Event.RoomGranted(1))).isEmpty();
        assertThat(parent.statuses()).isEqualTo("succeeded succeeded cancelled cancelled");
    }

    @Test
    void aChildStopsWhenOthersHaveSpentTheirBudget() {
        assertThat(child.on(new Event.BudgetSpent(child.state.ask(), Budgets.TOKENS)))
                .isEqualTo("report");
        assertThat(child.state.ending().exitReason()).isEqualTo("max_total_tokens");
    }

    private static Event answered(String callId) {
        return new Event.ChildReported(callId, 9, List.of(), Ending.completed("text", "Done."), Usage.NONE);
    }
}
