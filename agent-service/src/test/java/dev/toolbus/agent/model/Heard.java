package dev.toolbus.agent.model;

import dev.toolbus.agent.engine.commands.ReplyListener;
import java.util.ArrayList;
import java.util.List;

/** What a client that follows the live events would be showing. */
public class Heard implements ReplyListener {
    public final StringBuilder text = new StringBuilder();
    public final List<String> calls = new ArrayList<>();
    public int restarts;

    @Override
    public void text(String more) {
        text.append(more);
    }

    @Override
    public void call(int index, String name, String argumentsFragment) {
        if (index == calls.size()) {
            calls.add(name + " ");
        }
        calls.set(index, calls.get(index) + argumentsFragment);
    }

    @Override
    public void restarted() {
        text.setLength(0);
        calls.clear();
        restarts++;
    }
}
