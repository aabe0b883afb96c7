package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a model said in one step. If it is complete but has neither text nor calls, the model is asked again.
 *
 * @param text without reasoning or call markup
 * @param echo see {@link Message.Assistant}
 * @param unsentCall a tool of which the text seems to hold a call, in a form or a place that is not run
 */
public record Reply(
        String text,
        List<ProposedCall> calls,
        @Nullable ObjectNode echo,
        Finish finish,
        @Nullable String unsentCall,
        TokenCounts tokens) {

    /** Why the model stopped writing. */
    public enum Finish {
        COMPLETE,
        LENGTH,
        /** The model refused, or the provider's filter stopped it. */
        CONTENT_FILTER
    }

    /** {@code cachedInput}, read from the provider's cache, and {@code cacheWrite} are both parts of {@code input}. */
    public record TokenCounts(long input, long cachedInput, long cacheWrite, long output) {
        public static final TokenCounts NONE = new TokenCounts(0, 0, 0, 0);

        /** No part exceeds the whole, whatever a provider reports, so no cost is negative. */
        public TokenCounts {
            cachedInput = Math.min(cachedInput, input);
            cacheWrite = Math.min(cacheWrite, input - cachedInput);
        }
    }

    public Reply withCalls(List<ProposedCall> others) {
        return new Reply(text, others, echo, finish, unsentCall, tokens);
    }

    public Reply withTokens(TokenCounts others) {
        return new Reply(text, calls, echo, finish, unsentCall, others);
    }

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
