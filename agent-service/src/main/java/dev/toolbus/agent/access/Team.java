package dev.toolbus.agent.access;

import java.time.Instant;

public record Team(String name, Limits limits, Instant createdAt) {}
