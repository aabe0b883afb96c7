package dev.toolbus.agent.engine.commands;

/** Hears a reply while it arrives, on the Vert.x context that asked. */
public interface ReplyListener {
    /** Answer text, never reasoning or call markup. */
    void text(String text);

    /** More of the call at {@code index}; {@code name} is empty while it is not known. */
    void call(int index, String name, String argumentsFragment);

    /** What was heard so far is void: the request is being made again, or the text turned out to be reasoning. */
    void restarted();
}
