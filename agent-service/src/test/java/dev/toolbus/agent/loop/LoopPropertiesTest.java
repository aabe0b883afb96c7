package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.Milestone;
import dev.toolbus.agent.loop.state.RunState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** Whatever happens to a run, in whatever order and however often. */
class LoopPropertiesTest {
    private static final String AGENT = """
            {fail_on_tool_error: %s, limits: {max_steps: 4, repeated_steps: 3, timeout_ms: 20000},
             state_schema: {n: {type: 'integer'}, all: {type: 'array'}},
             tools: [{alias: 'look'}, {alias: 'pay', effect: 'unsafe'}, {alias: 'held', approval: true, effect: 'unsafe'},
                     {alias: 'exit', exits: true}, {alias: 'write', outputs_to_state: {n: {}, all: {}}},
                     {alias: 'bump', inputs_from_state: {n: 'from'}, outputs_to_state: {n: {}}},
                     {alias: 'strict', parameters: {required: ['never']}}]}""";
    private static final List<String> TOOLS =
            List.of("look", "pay", "held", "exit", "write", "bump", "strict", "missing");
    private static final int CALLS_IN_A_STEP = 4;

    @Property(seed = "20261220", tries = 1500)
    void everyCallGetsExactlyOneResult(
            @ForAll boolean failOnError, @ForAll @Size(max = 80) List<@IntRange(max = 99_999) Integer> happenings) {
        Script run = new Script(AGENT.formatted(failOnError));
        Set<String> claimed = new HashSet<>();
        for (int happening : happenings) {
            int commandsBefore = run.commands.size();
            happen(run, new Random(happening * 7919L), claimed);
            assertThat(run.commands.subList(commandsBefore, run.commands.size()))
                    .as("a claimed call is not sent again")
                    .noneMatch(command -> command instanceof Command.SendCall send && claimed.contains(send.callId()));
            assertResultsFollowTheirCalls(run.state.messages());
            assertSomethingWillMoveIt(run.state);
        }
        run.after(20_000);

        assertThat(run.state.hasEnded()).isTrue();
        List<String> made = run.state.steps().stream()
                .flatMap(step -> step.calls().stream().map(Call::id))
                .toList();
        assertThat(assertResultsFollowTheirCalls(run.state.messages())).isEqualTo(made);
        assertThat(run.state.milestones())
                .filteredOn(Milestone.CallFinished.class::isInstance)
                .map(finished -> ((Milestone.CallFinished) finished).call().id())
                .containsExactlyInAnyOrderElementsOf(made);
        assertThat(run.replayed.milestones()).isEqualTo(run.state.milestones());
        assertThat(run.replayed.messages()).isEqualTo(run.state.messages());
        assertThat(run.replayed.values()).isEqualTo(run.state.values());
        assertThat(run.replayed.usage()).isEqualTo(run.state.usage());
    }

    private static void happen(Script run, Random dice, Set<String> claimed) {
        int step = run.state.steps().size();
        String id = (dice.nextInt(8) == 0 ? step - 1 : step) + "-" + dice.nextInt(CALLS_IN_A_STEP);
        switch (dice.nextInt(20)) {
            case 0, 1, 2 ->
                run.calls(IntStream.range(0, dice.nextInt(CALLS_IN_A_STEP + 1))
                        .mapToObj(n -> (step + 1) + "-" + n + " " + TOOLS.get(dice.nextInt(TOOLS.size())))
                        .toArray(String[]::new));
            case 3, 4, 5, 6, 7, 8 -> run.answer(id, dice.nextInt(9) == 0 ? "'text'" : String.valueOf(dice.nextInt(3)));
            case 9 -> run.fail(id);
            case 10, 11 -> run.failForNow(id);
            case 12, 13 -> run.after(dice.nextInt(1200));
            case 14 -> run.approve(id, null);
            case 15 -> run.deny(id, null);
            case 16 -> run.on(new Event.Recovered());
            case 17, 18 -> {
                run.on(new Event.Claimed(id, "claim-" + dice.nextLong()));
                if (run.verdict.kind() == Decision.Verdict.Kind.APPLIED) {
                    assertThat(claimed.add(id)).as("one claim for a call").isTrue();
                }
            }
            default -> run.on(dice.nextInt(4) == 0 ? new Event.Cancelled() : new Event.TurnCame());
        }
    }

    /** No call may be left waiting for a sibling unless something is out or held. */
    private static void assertSomethingWillMoveIt(RunState run) {
        if (run.isCalling()) {
            assertThat(run.latestCalls()).anyMatch(call -> call.isOpen() && !(call.progress() instanceof Call.Unsent));
        }
    }

    private static List<String> assertResultsFollowTheirCalls(List<Message> messages) {
        List<String> owed = new ArrayList<>();
        List<String> answered = new ArrayList<>();
        for (Message message : messages) {
            if (message instanceof Message.ToolResult result) {
                assertThat(result.callId()).isEqualTo(owed.remove(0));
                answered.add(result.callId());
            } else {
                assertThat(owed).isEmpty();
                if (message instanceof Message.Assistant reply) {
                    reply.calls().forEach(call -> owed.add(call.id()));
                }
            }
        }
        assertThat(owed).isEmpty();
        return answered;
    }
}
