package dev.toolbus.agent.model.wire;

import java.util.regex.Pattern;

/**
 * A departure from the request that most providers take. Providers contradict each other and hide behind gateways, so
 * a quirk is learnt from the refusal that names it, and not from an address. Where two match, the first is tried first.
 */
public enum Quirk {
    NO_STREAM_OPTIONS("stream_options|include_usage"),
    NO_STREAMING("tools with stream|verified to stream|stream(?:ing)?\\W{0,3}(?:is )?not (?:yet )?supported"),
    MAX_COMPLETION_TOKENS("use .?max_completion_tokens"),
    MAX_TOKENS("max_completion_tokens"),
    NINE_CHARACTER_IDS("length (?:of )?9|9 (?:letters|alphanumeric|char)"),
    REASONING_ON_EVERY_MESSAGE(
            "reasoning_content.{0,80}(?:passed back|missing|required)|missing.{0,20}reasoning_content"),
    NO_INCLUDE("encrypted content is not supported|['\"`]include['\"`]|\\binclude: "),
    NO_REASONING(
            "reasoning_content|reasoning_details|extra_content|[.'\"]reasoning['\":]|encrypted.content|item.{0,12}\\brs_"
                    + "|signature.{0,10}thinking|thinking.{0,60}(?:signature|cannot be modified)"),
    /** Claude cannot begin to think in the middle of a turn that another model began. */
    NO_THINKING("expected .?thinking|must start with a thinking"),
    NO_CACHE_HINTS("cache_control|prompt_cache_key"),
    NO_OUTPUT_FORMAT(
            "response.?format|output.(?:config|format)|text\\.format|structured.output|json.(?:mode|object)|schema|grammar"),
    PLACEHOLDER_SIGNATURES("thought_signature"),
    NO_TEXT_BESIDE_CALLS("content or tool_calls"),
    EMPTY_TEXT_BESIDE_CALLS("content type: <nil>|content.{0,40}(?:required|missing)|missing.{0,20}content"),
    NO_SYSTEM_ROLE("system role not supported|not support 'system'|developer instruction is not enabled"),
    /** With the named tool as the only one offered, {@code required} means the same. */
    NO_NAMED_CHOICE("tool.choice"),
    NO_FORCED_CHOICE("tool.choice");

    private final Pattern complaint;

    Quirk(String complaint) {
        this.complaint = Pattern.compile(complaint, Pattern.CASE_INSENSITIVE);
    }

    boolean answers(String refusal) {
        return complaint.matcher(refusal).find();
    }

    /** The others depend on one agent's parameters or one conversation's history, and must not affect the rest. */
    boolean appliesToEndpoint() {
        return this != NO_NAMED_CHOICE
                && this != NO_FORCED_CHOICE
                && this != NO_REASONING
                && this != NO_THINKING
                && this != NO_OUTPUT_FORMAT;
    }
}
