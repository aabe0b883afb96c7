package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Processes;
import dev.toolbus.e2e.harness.Stack;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The life of a local stack, as one story, because each start is costly. */
@Isolated
@Tag("long")
class LocalStackIT {
    @Test
    void aStackRestartsItsChildrenLeavesNoOrphansAndKeepsItsData() {
        String[] flags = {
            "--tools", "calculator", "--data", Command.scratch("stack").toString()
        };
        JsonNode run;
        try (Stack stack = Stack.start(flags)) {
            stack.kill("calculator");
            stack.awaitReady("calculator");
            run = stack.api().run("assistant", "What is 6 * 7?");
            assertThat(run.path("output").asText()).isEqualTo("6 * 7 = 42");
            stack.api().put("/v1/agents/assistant", json("{description: 'Mine', tools: ['calculator']}"));

            List<Long> children = pids(stack);
            stack.up().process().destroyForcibly();

            eventually().until(() -> children.stream().noneMatch(Processes::isRunning));
            assertThat(stack.data().resolve("local.json")).doesNotExist();
        }

        try (Stack stack = Stack.start(flags)) {
            assertThat(stack.api().get("/v1/runs/" + run.path("id").asText()).path("output"))
                    .isEqualTo(run.path("output"));
            assertThat(stack.api()
                            .get("/v1/agents/assistant")
                            .path("description")
                            .asText())
                    .isEqualTo("Mine");
            assertThat(stack.api().run("assistant", "2 + 3").path("output").asText())
                    .isEqualTo("2 + 3 = 5");
            assertThat(stack.api().get("/v1/teams/platform/tokens").path("items"))
                    .hasSize(1);

            List<Long> children = pids(stack);
            stack.pause("calculator");
            assertThat(stack.toolbus("down").run().exitCode()).isZero();

            assertThat(children).noneMatch(Processes::isRunning);
            assertThat(stack.data().resolve("local.json")).doesNotExist();
            assertThat(stack.up().await().err()).doesNotContain("killing");
            assertThat(stack.toolbus("status").run().exitCode()).isOne();
        }
    }

    private static List<Long> pids(Stack stack) {
        return stack.local().findValues("pid").stream().map(JsonNode::asLong).toList();
    }
}
