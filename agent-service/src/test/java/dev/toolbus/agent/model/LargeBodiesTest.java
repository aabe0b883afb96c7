package dev.toolbus.agent.model;

import static dev.toolbus.agent.model.Samples.request;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.protocol.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

class LargeBodiesTest {
    private static final String TEXT = "a".repeat(LargeBodies.THRESHOLD);

    @Test
    void anyPartCanMakeARequestLarge() {
        ObjectNode json = Json.object().put("text", TEXT);
        ObjectNode key = Json.object().put(TEXT, 1);

        assertThat(List.of(
                        request(new Message.Instructions(TEXT)),
                        request(new Message.ToolResult("1", "menu", TEXT)),
                        request(new Message.Assistant("", List.of(), json)),
                        request(new Message.Assistant("", List.of(new Message.Call("1", "menu", key, null)), null)),
                        request(List.of(), List.of(Samples.tool("t", json))),
                        Samples.typed(request(), json.toString()),
                        request().withParameters(json)))
                .allMatch(LargeBodies::isLarge);
        assertThat(LargeBodies.isLarge(request(new Message.User(TEXT.substring(10_000)))))
                .isFalse();
    }
}
