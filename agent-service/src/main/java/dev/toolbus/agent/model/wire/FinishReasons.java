package dev.toolbus.agent.model.wire;

import dev.toolbus.agent.loop.Reply;
import java.util.regex.Pattern;

/** Each provider's words for a reply that did not finish. */
public final class FinishReasons {
    private static final Pattern LENGTH =
            Pattern.compile("length|(?:max|token|time)_\\w*(?:tokens|limit)|context_window", Pattern.CASE_INSENSITIVE);
    private static final Pattern FILTER = Pattern.compile(
            "content_filter|refusal|safety|guardrail|recitation|blocklist|prohibited|spii|sensitive|toxic|moderation",
            Pattern.CASE_INSENSITIVE);

    private FinishReasons() {}

    public static Reply.Finish of(String reason) {
        if (FILTER.matcher(reason).find()) {
            return Reply.Finish.CONTENT_FILTER;
        }
        return LENGTH.matcher(reason).find() ? Reply.Finish.LENGTH : Reply.Finish.COMPLETE;
    }
}
