package dev.toolbus.agent.model.wire;

/** Llama 3's function tags. Results are user messages, because few servers pass on its {@code ipython} role. */
final class LlamaPrompt extends PromptFormat {
    @Override
    String instructions(String definitions) {
        return """
                You can call these functions:
                %s
                Write each call on a line of its own in exactly this form, and end your reply after the last one:
                <function=function_name>{"parameter": "value"}</function>
                Results come back in the next message. When you need no function, answer in plain text.""".formatted(definitions);
    }

    @Override
    String call(String name, String arguments) {
        return "<function=" + name + ">" + arguments + "</function>";
    }

    @Override
    String result(String name, String text) {
        return "Result of " + name + ":\n" + text;
    }
}
