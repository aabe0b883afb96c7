package dev.toolbus.agent.model.wire;

/** The tags that Hermes and Qwen models were trained on. */
final class HermesPrompt extends PromptFormat {
    @Override
    String instructions(String definitions) {
        return """
                You can call these functions:
                <tools>
                %s</tools>

                Write each call as one JSON object between tags, and end your reply after the last one:
                <tool_call>
                {"name": "function_name", "arguments": {"parameter": "value"}}
                </tool_call>
                Results come back between <tool_response> tags. When you need no function, answer in plain text.""".formatted(definitions);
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
