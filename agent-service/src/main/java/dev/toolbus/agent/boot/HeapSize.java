package dev.toolbus.agent.boot;

import dev.toolbus.agent.engine.memory.Heap;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

@Singleton
class HeapSize {
    @Produces
    @Singleton
    Heap heap() {
        return new Heap(Runtime.getRuntime().maxMemory());
    }
}
