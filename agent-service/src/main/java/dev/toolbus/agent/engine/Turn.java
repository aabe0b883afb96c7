package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.Prompt;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.state.RunState;
import java.util.List;
import java.util.Optional;

/**
 * What was said in one run of a conversation.
 *
 * @param closing what later prompts add, if the run did not finish
 */
public record Turn(int number, List<Message> messages, Optional<Message> closing) {
    public static Turn of(RunState run) {
        return new Turn(run.start().turn(), List.copyOf(run.messages()), Prompt.afterTurn(run));
    }
}
