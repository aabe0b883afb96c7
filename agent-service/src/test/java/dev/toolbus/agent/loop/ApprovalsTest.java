package dev.toolbus.agent.loop;

import static dev.toolbus.agent.loop.Script.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.RunStatus;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApprovalsTest {
    private static final long DAYS = 3 * 24 * 3_600_000L;

    private final Script run = new Script("""
            {tools: [{alias: 'look'},
                     {alias: 'order', approval: true, inputs_from_state: {user: 'customer'},
                      parameters: {properties: {size: {type: 'integer'}}}}]}""", "{user: 'jan'}");

    @BeforeEach
    void twoOrdersAreHeldWhileTheirSiblingGoes() {
        assertThat(run.calls("a order {size: 1}", "b order {size: 2}", "c look"))
                .isEqualTo("send c");
        run.answer("c", "1");
        assertThat(run.state.status()).isEqualTo(RunStatus.AWAITING_APPROVAL);
    }

    @Test
    void eachIsDecidedAloneAndItsDeadlineStartsThen() {
        assertThat(Deadlines.next(run.state)).isNull();
        run.after(DAYS);

        assertThat(run.approve("a", null)).isEqualTo("send a");
        assertThat(Deadlines.next(run.state)).isEqualTo(run.now + 1000);
        assertThat(run.deny("b", "Too much.")).isEmpty();
        assertThat(run.answer("a", "'ok'")).isEqualTo("ask");
        assertThat(run.statuses()).isEqualTo("succeeded denied succeeded");
        assertThat(run.told().get("b")).contains("denied", "Too much.");
        assertThat(run.call("b").approval().by()).isEqualTo("token-2");
    }

    @Test
    void anEditIsCheckedAndCannotChangeTheCustomer() {
        assertThat(run.approve("a", "{size: 'huge'}")).isEmpty();
        assertThat(run.verdict.kind()).isEqualTo(Verdict.Kind.INVALID);

        assertThat(run.approve("a", "{size: 5, customer: 'someone else'}")).isEqualTo("send a");
        assertThat(run.call("a").arguments()).isEqualTo(json("{size: 5, customer: 'jan'}"));
        run.deny("b", null);
        run.answer("a", "'ok'");
        assertThat(run.told()).containsEntry("a", "A person changed the arguments to {\"size\":5}. The result: ok");
    }

    @ParameterizedTest(name = "{0} then {1} of {2}")
    @CsvSource(delimiter = '|', textBlock = """
            approve   | approve   | a | REPEATED
            deny      | deny      | a | REPEATED
            {size: 5} | {size: 5} | a | REPEATED
            {size: 5} | {size: 6} | a | CONTRARY
            approve   | deny      | a | CONTRARY
            deny      | approve   | a | CONTRARY
            approve   | approve   | c | CONTRARY
            approve   | approve   | z | UNKNOWN
            """)
    void aSecondDecisionChangesNothing(String first, String second, String id, Verdict.Kind verdict) {
        decide("a", first);
        assertThat(decide(id, second)).isEmpty();
        assertThat(run.verdict.kind()).isEqualTo(verdict);
    }

    @Test
    void aHeldCallTakesNoResultOrClaim() {
        run.answer("a", "'forged'");
        run.on(new Event.Claimed("a", "w"));
        assertThat(run.verdict.stands()).isFalse();
        assertThat(run.call("a").status()).isEqualTo(CallStatus.AWAITING_APPROVAL);
    }

    private String decide(String id, String how) {
        return how.equals("deny") ? run.deny(id, null) : run.approve(id, how.equals("approve") ? null : how);
    }
}
