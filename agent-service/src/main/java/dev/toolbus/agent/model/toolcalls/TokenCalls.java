package dev.toolbus.agent.model.toolcalls;

import java.util.List;

/** Calls whose name and JSON arguments each follow a token. */
record TokenCalls(String opening, String beforeName, String beforeArguments) implements CallFormat {
    static final List<TokenCalls> DIALECTS = List.of(
            // Kimi K2
            new TokenCalls(
                    "<\\|tool_call(?:s_section)?_begin\\|>" + NO_PROSE,
                    "<|tool_call_begin|>",
                    "<|tool_call_argument_begin|>"),
            // gpt-oss, and LLM-jp, which adds spaces
            new TokenCalls(
                    "(?:<\\|start\\|> ?assistant)?<\\|channel\\|> ?(?:commentary|analysis) to=|<\\|start\\|> ?assistant to=",
                    " to=",
                    "<|message|>"),
            // Solar
            new TokenCalls(
                    "(?:<\\|begin\\|>assistant)?<\\|(?:tool_calls\\|><\\|)?tool_call:begin\\|>" + NO_PROSE,
                    "<|tool_call:name|>",
                    "<|tool_call:args|>"),
            new TokenCalls(
                    "<\\|plamo:begin_tool_requests?:plamo\\|>" + NO_PROSE,
                    "<|plamo:begin_tool_name:plamo|>",
                    "<|plamo:msg|>"));

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        in.until(beforeName);
        String name = in.until(beforeArguments).strip().split("[\\s<]", 2)[0];
        return List.of(new WrittenCall(name, Literals.read(in)));
    }
}
