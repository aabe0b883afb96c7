package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Command.Result;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The commands that look at a stack or set it up. */
class CommandsIT {
    private final Stack stack = Stack.shared();

    @Test
    void statusListsEveryProcess() {
        JsonNode status = parse(stack.toolbus("status", "--json").run().out());

        assertThat(each(status.path("processes"), "name")).contains("kafka", "postgres", "agent-service-1");
        assertThat(status.path("status").asText()).isEqualTo("ready");
    }

    @Test
    void theDataIsDurableAndPrivate() throws IOException {
        assertThat(stack.query("select current_setting('fsync'), current_setting('synchronous_commit')"))
                .containsExactly(List.of("on", "on"));
        assertThatThrownBy(() -> DriverManager.getConnection("jdbc:" + stack.url("postgres"), "toolbus", "wrong"))
                .hasMessageContaining("password authentication failed");
        assertThat(Files.getPosixFilePermissions(stack.data().resolve("local.json")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void aSecondStackIsRefusedTheSameFolderOrPort() {
        String port = Integer.toString(URI.create(stack.api().url()).getPort());

        assertThat(stack.toolbus("up").run().err()).contains("already running", "toolbus down --data");
        Result taken = Command.toolbus(
                        "up", "--port", port, "--data", Command.scratch("stack").toString())
                .run();
        assertThat(taken.err()).contains("port " + port + " is taken", "--port");
        assertThat(taken.exitCode()).isOne();
    }

    @Test
    void aSuggestedCommandNamesTheFolderThatWasGiven() {
        Path folder = Command.scratch("stack").resolve("my data");

        assertThat(Command.toolbus("tools", "--data", folder.toString()).run().err())
                .contains("`toolbus up --data '" + folder + "'`");
    }

    @Test
    void aMissingJavaIsExplained() {
        Result result = Command.toolbus("up").env("JAVA_HOME", "/no/such/jdk").run();

        assertThat(result.err()).contains("/no/such/jdk", "Install JDK 17");
        assertThat(result.exitCode()).isOne();
    }

    @Test
    void aTeamAndAnAgentAreAppliedAndTheTeamsTokenFindsTools() throws IOException {
        String name = Names.unique("sales");
        Path file = Files.writeString(
                Command.scratch("apply").resolve("sales.yaml"),
                "agents:\r\n  %s: {description: Kraków, tools: [calculator]}\r\nteams:\r\n  %s:\r\n"
                        .formatted(name, name),
                StandardCharsets.UTF_16);

        assertThat(stack.toolbus("apply", "-f", file.toString()).run().out().lines())
                .containsExactly("Applied team " + name, "Applied agent " + name);
        assertThat(stack.api().get("/v1/agents/" + name).path("description").asText())
                .isEqualTo("Kraków");
        assertThat(stack.toolbus("agents", "--limit", "1000").run().out().lines())
                .anySatisfy(line -> assertThat(line).startsWith(name).endsWith("Kraków"));

        Result token = stack.toolbus("token", "create", "--team", name, "--role", "runner")
                .run();
        Result tools = Command.toolbus("tools", "--json", "--limit", "1", "calculator", "arithmetic")
                .env("TOOLBUS_URL", stack.api().url())
                .env("TOOLBUS_TOKEN", token.out())
                .run();
        assertThat(each(parse(tools.out()), "service")).containsExactly("calculator");
    }

    @Test
    void applyPassesOnTheApisReason() {
        Result result = stack.toolbus("apply", "-f", "-")
                .input("agents: {typo: {max_stepz: 3}}")
                .run();

        assertThat(result.err()).contains("agent typo", "max_stepz").doesNotContain("applied");
        assertThat(result.exitCode()).isOne();
    }

    @Test
    void modelsThatFallBackOnEachOtherAreApplied() {
        String first = Names.unique("model");
        String second = Names.unique("model");
        String model = "{base_url: 'http://127.0.0.1:9/v1', model: m, fallbacks: [%s]}";

        Result result = stack.toolbus("apply", "-f", "-")
                .input("models: {%s: %s, %s: %s}"
                        .formatted(first, model.formatted(second), second, model.formatted(first)))
                .run();

        assertThat(result.exitCode()).as(result.err()).isZero();
        assertThat(stack.api().get("/v1/models/" + first).at("/fallbacks/0").asText())
                .isEqualTo(second);
        assertThat(stack.api().get("/v1/models/" + second).at("/fallbacks/0").asText())
                .isEqualTo(first);
    }

    @Test
    void aModelsFlagIsCheckedBeforeAnythingStarts() {
        Result result = stack.toolbus(
                        "up", "--model-url", "http://127.0.0.1:9/v1", "--model", "m", "--model-protocol", "claude")
                .run();

        assertThat(result.err()).contains("'claude'", "messages");
        assertThat(result.exitCode()).isOne();
    }
}
