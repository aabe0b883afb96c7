package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.Topic;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

class OrdersToolIT {
    private final Stack stack = Stack.shared();
    private final Api api = stack.api();
    private final String customer = Names.unique("guest");

    @Test
    void anOrderIsPricedListedAndCancelled() {
        JsonNode order =
                place(customer, "margheritta", "Pepperoni", "Margherita").path("output");

        assertThat(each(order.path("items"), "quantity")).containsExactly("2", "1");
        assertThat(order.path("total").decimalValue()).isEqualByComparingTo("30.00");
        assertThat(order.at("/notes/0").asText()).isEqualTo("\"margheritta\" was taken to mean Margherita.");
        assertThat(orders(customer).at("/0/items")).isEqualTo(order.path("items"));

        JsonNode cancelled = cancel(customer, order).path("output");

        assertThat(cancel(customer, order).path("output")).isEqualTo(cancelled);
        assertThat(each(orders(customer), "status")).containsExactly("cancelled");
    }

    @Test
    void aRegisteredCustomerIsOnePersonByIdOrName() {
        JsonNode order = place("1", "Funghi").path("output");

        assertThat(order.path("customer").asText()).isEqualTo("Anna Kowalska");
        assertThat(orders("anna kowalska").findValues("order_id")).contains(order.path("order_id"));
        assertThat(api.call("orders", "get_name_from_id", json("{user_id: 404}"))
                        .path("error")
                        .asText())
                .contains("no customer with id 404");
    }

    @Test
    void aBadOrderStoresNothing() {
        assertThat(place(customer, "Margherita", "Sushi").path("error").asText())
                .contains("\"Sushi\"", "Napoletana (10.50)");
        assertThat(place(customer + "\0", "Margherita").path("error").asText()).contains("is not a name");
        assertThat(place(customer).path("status").asText()).isEqualTo("invalid");
        assertThat(orders(customer)).isEmpty();
    }

    @Test
    void anotherCustomerCanNeitherSeeNorCancelAnOrder() {
        JsonNode order = place(customer, "Funghi").path("output");
        String other = Names.unique("other");

        assertThat(orders(other)).isEmpty();
        assertThat(cancel(other, order).path("error").asText()).contains("has no order");
        assertThat(each(orders(customer), "status")).containsExactly("placed");
    }

    @Test
    void aLongHistoryComesInPages() {
        stack.query("""
                insert into orders.orders (customer, idempotency_key, status, placed_at)
                select ?, gen_random_uuid(), 'PLACED', now() from generate_series(1, 53)
                """, customer);

        JsonNode latest =
                api.call("orders", "get_orders", json("{user: %s}", customer)).path("output");
        JsonNode older = api.call(
                        "orders", "get_orders", json("{user: %s, before: %s}", customer, latest.path("older_before")))
                .path("output");

        assertThat(latest.path("orders")).hasSize(50);
        assertThat(older.path("orders")).hasSize(3);
        assertThat(older.has("older_before")).isFalse();
    }

    /** The test plays the replica that wins: it commits an order with the same key while the tool waits to insert. */
    @Test
    void aDeliveryThatLosesARaceAnswersWithTheOrderThatWon() throws Exception {
        String replyTopic = Names.unique("replies");
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", stack.kafka()));
                Connection holder = stack.jdbc()) {
            admin.createTopics(List.of(new NewTopic(replyTopic, 1, (short) 1)))
                    .all()
                    .get();
            String pid = hold(holder, """
                    insert into orders.orders (customer, idempotency_key, status, placed_at)
                    values ('%1$s', '%1$s', 'PLACED', now())
                    """.formatted(customer));
            deliver(replyTopic);
            eventually().until(() -> !blockedBy(pid).isEmpty());
            holder.commit();
        }

        var replies = eventually().until(() -> Topic.records(stack, replyTopic), found -> !found.isEmpty());
        JsonNode output = Json.parse(replies.get(0).value()).path("output");

        assertThat(orders(customer)).hasSize(1);
        assertThat(output).isEqualTo(orders(customer).path(0));
    }

    @Test
    void aLostDatabaseConnectionIsRetried() throws SQLException {
        JsonNode order = place(customer, "Funghi").path("output");
        CompletableFuture<JsonNode> call;
        try (Connection holder = stack.jdbc()) {
            String pid = hold(
                    holder, "select from orders.orders where id = %s for update".formatted(order.path("order_id")));
            call = CompletableFuture.supplyAsync(() -> cancel(customer, order));
            String waiting = eventually()
                    .until(() -> blockedBy(pid), found -> !found.isEmpty())
                    .get(0)
                    .get(0);
            stack.query("select pg_terminate_backend(?::int, 60000)", waiting);
        }

        assertThat(call.join().at("/output/status").asText()).isEqualTo("cancelled");
    }

    /** Runs a statement without committing it, and gives the connection's process id. */
    private static String hold(Connection connection, String sql) throws SQLException {
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
            try (var pid = statement.executeQuery("select pg_backend_pid()")) {
                pid.next();
                return pid.getString(1);
            }
        }
    }

    private List<List<String>> blockedBy(String pid) {
        return stack.query("select pid from pg_stat_activity where ?::int = any(pg_blocking_pids(pid))", pid);
    }

    private void deliver(String replyTopic) throws Exception {
        String template = """
                {run_id: 'run', tool_call_id: 'call', tool: 'place_order', tool_version: 1, effect: 'idempotent',
                 arguments: {user: %s, products: ['Funghi']}, team: 'platform', idempotency_key: %s,
                 deadline: %s, reply_topic: %s, reply_token: 'unused'}
                """;
        String deadline = Instant.now().plusSeconds(120).toString();
        String call = json(template, customer, customer, deadline, replyTopic).toString();
        Map<String, Object> settings = Map.of("bootstrap.servers", stack.kafka());
        try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            var sent = producer.send(new ProducerRecord<>("toolbus.calls.orders", "call", call));
            sent.get();
        }
    }

    private JsonNode place(String user, String... products) {
        return api.call("orders", "place_order", json("{user: %s, products: %s}", user, List.of(products)));
    }

    private JsonNode cancel(String user, JsonNode order) {
        return api.call("orders", "cancel_order", json("{user: %s, order_id: %s}", user, order.path("order_id")));
    }

    private JsonNode orders(String user) {
        JsonNode call = api.call("orders", "get_orders", json("{user: %s}", user));
        assertThat(call.path("status").asText()).as(call.toString()).isEqualTo("succeeded");
        return call.at("/output/orders");
    }
}
