package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a model said in one step. With neither text nor calls it is empty, and the model is asked again.
 *
 * @param text without reasoning or call markup
 * @param echo see {@link Message.Assistant}
 */
public record Reply(
        String text, List<ProposedCall> calls, @Nullable ObjectNode echo, long inputTokens, long outputTokens) {

    /**
     * A call as the model meant it, not yet checked.
     *
     * @param id from the model it may be empty or repeated; the loop is given ids that are new in the conversation
     * @param problem why the call could not be read and how to mend it; such a call is never sent
     */
    public record ProposedCall(
            String id,
            String name,
            ObjectNode arguments,
            @Nullable String problem,
            @Nullable ObjectNode echo) {}
}
