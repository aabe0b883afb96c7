package dev.toolbus.agent.loop.journal;

import java.util.UUID;

/** Names some JSON that is stored beside a run's journal and is deleted with it. {@code bytes} is its size in UTF-8. */
public record Payload(UUID runId, String digest, int bytes) {}
