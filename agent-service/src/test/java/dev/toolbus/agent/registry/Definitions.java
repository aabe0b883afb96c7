package dev.toolbus.agent.registry;

import static dev.toolbus.agent.Relaxed.json;

import dev.toolbus.agent.validation.StrictJson;
import java.time.Instant;
import java.util.List;

/** Services for tests, from their tools as an author would write them. */
public final class Definitions {
    private Definitions() {}

    public static Service service(String name, String sharedWith, String tools) {
        return new Service(
                name, "owners", List.of(sharedWith), new Release(1, draft(tools).tools(), "test", Instant.EPOCH));
    }

    static Draft draft(String tools) {
        return StrictJson.convert(json("{tools: [" + tools + "]}"), ServiceDefinition.class, "")
                .check();
    }
}
