package dev.toolbus.agent.model.wire;

/** The tags and placeholders that Hermes and Qwen models were trained on. Small models copy a quoted placeholder. */
final class HermesPrompt extends PromptFormat {
    @Override
    String instructions(String definitions) {
        return """
                You can call these functions:
                <tools>
                %s</tools>

                Results come back between <tool_response> tags. When you need no function, answer in plain text.
                To call a function, you must put its JSON between <tool_call> and </tool_call>, exactly like this:
                <tool_call>
                {"name": <function-name>, "arguments": <args-json-object>}
                </tool_call>""".formatted(definitions);
    }

    @Override
    String call(String name, String arguments) {
        return "<tool_call>\n{\"name\": \"" + name + "\", \"arguments\": " + arguments + "}\n</tool_call>";
    }

    @Override
    String result(String name, String text) {
        return "<tool_response>\n" + text + "\n</tool_response>";
    }
}
