package dev.toolbus.agent.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.agent.loop.journal.Message;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PromptTest {
    /** Looking only at the latest steps must give what fitting the whole run would. */
    @Property(seed = "20261224", tries = 200)
    void aLongRunsPromptIsTheWholeRunFitted(@ForAll long seed, @ForAll @IntRange(max = 3000) int windowTokens) {
        Random dice = new Random(seed);
        Script run = new Script(
                "{system_prompt: 'Be brief.', limits: {max_steps: 99, repeated_steps: 99}, tools: [{alias: 'look'}]}");
        for (int step = dice.nextInt(40); step > 0; step--) {
            run.calls(step + "a look", step + "b look");
            run.answer(step + "a", "'" + "x".repeat(dice.nextInt(900)) + "'");
            run.answer(step + "b", "1");
        }
        List<Message> history = List.of(
                new Message.User("Hello."), new Message.Assistant("y".repeat(dice.nextInt(900)), List.of(), null));
        List<Message> whole = Prompt.of(run.state, history, 500, Long.MAX_VALUE);

        assertThat(whole).hasSize(3 + run.state.messages().size());
        assertThat(Prompt.of(run.state, history, 500, windowTokens))
                .isEqualTo(ContextWindow.fit(whole, windowTokens, Prompt.position(run.state)));
    }

    @Test
    void aTurnThatDidNotFinishIsClosedForLaterPrompts() {
        Script cancelled = new Script("{}");
        cancelled.on(new Event.Cancelled());
        Script failed = new Script("{tools: [{alias: 'look'}]}");
        failed.calls("a look");
        failed.answer("a", "1");
        failed.on(new Event.ModelFailed(failed.state.ask(), "Down."));
        Script filtered = new Script("{}");
        filtered.stops("", Reply.Finish.CONTENT_FILTER, null);

        assertThat(List.of(cancelled, failed, filtered))
                .allSatisfy(run -> assertThat(
                                Prompt.afterTurn(run.state).orElseThrow().text())
                        .contains("was stopped", "must not carry it out"));
    }

    @Test
    void aTurnWithAnAnswerOrWithoutAStartNeedsNoClosing() {
        Script answered = new Script("{}");
        answered.says("Done.");
        Script cutOff = new Script("{}");
        cutOff.stops("First, unplug the", Reply.Finish.LENGTH, null);
        Script queued = new Script("{}", "{turn: 2}");
        queued.on(new Event.Cancelled());

        assertThat(List.of(answered, cutOff, queued))
                .allSatisfy(run -> assertThat(Prompt.afterTurn(run.state)).isEmpty());
    }

    @Test
    void anExcerptIsNotCutAgain() {
        String excerpt = Prompt.excerpt("x".repeat(5000), 100);

        assertThat(excerpt).startsWith("x".repeat(100) + "\n[Truncated").contains("100 of its 5000");
        assertThat(Prompt.excerpt(excerpt, 100)).isEqualTo(excerpt);
    }
}
