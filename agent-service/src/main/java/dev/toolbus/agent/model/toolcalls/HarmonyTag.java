package dev.toolbus.agent.model.toolcalls;

import java.util.List;

/** gpt-oss's {@code <|channel|>commentary to=functions.name <|constrain|>json<|message|>{…}<|call|>}. */
final class HarmonyTag implements CallFormat {
    @Override
    public String opening() {
        return "(?:<\\|start\\|>assistant)?<\\|channel\\|>(?:commentary|analysis) to=|<\\|start\\|>assistant to=";
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        in.until(" to=");
        String name = in.name();
        in.until("<|message|>");
        return List.of(new WrittenCall(name, Literals.read(in)));
    }
}
