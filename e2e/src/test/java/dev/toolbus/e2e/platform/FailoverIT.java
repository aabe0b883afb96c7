package dev.toolbus.e2e.platform;

import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Events;
import dev.toolbus.e2e.harness.Forwarder;
import dev.toolbus.e2e.harness.PostgresPair;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Sql;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The URL names the standby first, and then the primary behind a forwarder. No service may restart. */
@Isolated
@Tag("long")
class FailoverIT {
    private static final List<String> SERVICES =
            List.of("agent-service-0", "agent-service-1", "tool-orders", "tool-catalog");

    @Test
    void servicesOutwaitALongStatementAndLeaveSilentAndReadOnlyConnections() throws Exception {
        try (PostgresPair postgres = new PostgresPair();
                Forwarder network = new Forwarder(postgres.primaryPort());
                Stack stack = Stack.start(
                        "--replicas",
                        "2",
                        "--tools",
                        "orders,catalog",
                        "--database",
                        PostgresPair.url(postgres.standbyPort(), network.port()));
                ScriptedModel model = new ScriptedModel(stack.api()).always(request -> text("Done."))) {
            List<Long> pids = SERVICES.stream().map(stack::pid).toList();
            // Only the pools' connections count. One that is opened or closed as the silence falls cannot be followed.
            String before = postgres.query("select now()").get(0).get(0);
            longStatementsGoOn(stack, postgres);
            String abandoned =
                    "select pid from pg_stat_activity where backend_type = 'client backend' and backend_start < '%s' and pid <> pg_backend_pid()";
            assertThat(postgres.query(abandoned.formatted(before))).isNotEmpty();

            network.silence();
            everythingWorksAgain("silence", stack, model);
            eventually().until(() -> postgres.query(abandoned.formatted(before)), List::isEmpty);

            postgres.query("alter system set default_transaction_read_only = on");
            postgres.query("select pg_reload_conf()");
            postgres.promoteStandby();
            everythingWorksAgain("a switchover", stack, model);

            assertThat(SERVICES.stream().map(stack::pid)).isEqualTo(pids);
        }
    }

    /** A call to the pizzeria waits for a lock on the reactive client, and a second pizzeria's migration on JDBC. */
    private static void longStatementsGoOn(Stack stack, PostgresPair postgres) throws SQLException {
        URI database = URI.create(stack.local().path("database").asText());
        try (Connection locker = stack.jdbc()) {
            locker.setAutoCommit(false);
            Sql.rows(locker, "lock orders.orders, orders.flyway_schema_history");
            try (ToolProcess starting =
                    new ToolProcess(stack, ToolProcess.quarkus("tool-orders"), "orders", Sql.environment(database))) {
                String blocked =
                        "select pid from pg_stat_activity where wait_event_type = 'Lock' and query_start < now() - interval '%d s'";
                eventually().until(() -> postgres.query(blocked.formatted(0)).size() == 1);
                CompletableFuture<JsonNode> call = CompletableFuture.supplyAsync(() -> order(stack));
                eventually().until(() -> postgres.query(blocked.formatted(11)).size() == 2);
                locker.commit();

                assertThat(call.join().path("status").asText()).isEqualTo("succeeded");
                assertThat(starting.awaitReady().log() + stack.log("tool-orders"))
                        .doesNotContain("gone silent");
            }
        }
    }

    private static void everythingWorksAgain(String fault, Stack stack, ScriptedModel model) throws IOException {
        long began = System.nanoTime();
        String agent =
                eventually().ignoreException(AssertionError.class).until(() -> model.agent(json("{}")), name -> true);
        for (int replica : List.of(0, 1)) {
            eventually()
                    .untilAsserted(() -> assertThat(stack.api(replica)
                                    .run(agent, "Go.")
                                    .path("status")
                                    .asText())
                            .isEqualTo("completed"));
        }
        eventually()
                .untilAsserted(
                        () -> assertThat(order(stack).path("status").asText()).isEqualTo("succeeded"));
        aStreamOnTheOtherReplicaEnds(stack, model, agent);
        System.out.printf("Served again %d ms after %s%n", (System.nanoTime() - began) / 1_000_000, fault);

        Path products =
                Files.writeString(Command.scratch("catalog").resolve("products.csv"), "name,price\n" + fault + ",1\n");
        eventually()
                .until(() -> stack.toolbus("catalog", "import", products.toString())
                                .run()
                                .exitCode()
                        == 0);
    }

    /** Only a notification tells that replica of the run's end. */
    private static void aStreamOnTheOtherReplicaEnds(Stack stack, ScriptedModel model, String agent) {
        CompletableFuture<Void> streaming = new CompletableFuture<>();
        model.thenFrom(request -> streaming.thenApply(now -> text("Done.")).join());
        String id = stack.api()
                .post("/v1/runs", json("{agent: %s, input: 'Go.', background: true}", agent))
                .path("id")
                .asText();
        try (Events events = stack.api(1).events("GET", "/v1/runs/" + id + "/events", null)) {
            events.next("run.started");
            streaming.complete(null);
            assertThat(events.next("run.finished").text()).contains("completed");
        }
    }

    private static JsonNode order(Stack stack) {
        return stack.api().call("orders", "place_order", json("{user: 'Ada', products: ['Margherita']}"));
    }
}
