package dev.toolbus.agent.model;

import dev.toolbus.agent.engine.commands.AttemptListener;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The errors of failed attempts, and the models of the ones that followed, in order. */
final class HeardAttempts implements AttemptListener {
    final List<String> all = new CopyOnWriteArrayList<>();

    @Override
    public void failed(String error) {
        all.add(error);
    }

    @Override
    public void began(String model) {
        all.add(model);
    }
}
