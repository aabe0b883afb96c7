package dev.toolbus.e2e.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Stack;
import java.net.URI;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;

/** The trial overlay without a cluster: all its pods started at once, on an empty database and a broker with its ACLs. */
final class Trial implements AutoCloseable {
    private final String adminToken = UUID.randomUUID().toString();
    private final Map<String, Pod> pods = new LinkedHashMap<>();
    private final OtlpReceiver receiver = new OtlpReceiver();
    private Broker broker;

    void start() throws Exception {
        Overlay overlay = Overlay.render("trial");
        URI server = URI.create(Stack.shared().local().path("database").asText());
        broker = new Broker();
        broker.admit(overlay.all("KafkaUser"));

        String[] login = server.getUserInfo().split(":", 2);
        Map<String, String> secrets = new HashMap<>();
        secrets.put("toolbus-admin/token", adminToken);
        secrets.put("toolbus-worker/token", UUID.randomUUID().toString());
        String database = Overlay.name(overlay.all("Cluster").get(0));
        secrets.put(database + "-app/username", login[0]);
        secrets.put(database + "-app/password", login[1]);
        for (JsonNode user : overlay.all("KafkaUser")) {
            secrets.put(Overlay.name(user) + "/sasl.jaas.config", broker.jaas(Overlay.name(user)));
        }

        int firstPort = Loopback.freePorts();
        Map<String, String> addresses = new HashMap<>();
        addresses.put("KAFKA_BOOTSTRAP_SERVERS", broker.address());
        addresses.put("TOOLBUS_URL", "http://127.0.0.1:" + firstPort);
        addresses.put("TOOLBUS_DATABASE_URL", "postgresql://127.0.0.1:" + server.getPort() + "/" + newDatabase());
        // They are rendered in order of name, so agent-service has the first port.
        for (JsonNode deployment : overlay.all("Deployment")) {
            for (int i = 0; i < deployment.at("/spec/replicas").asInt(1); i++) {
                String name = Overlay.name(deployment) + "-" + i;
                addresses.put("OTEL_EXPORTER_OTLP_ENDPOINT", receiver.endpoint(name));
                pods.put(name, new Pod(overlay, deployment, firstPort + pods.size(), addresses, secrets));
            }
        }
        pods.values().forEach(Pod::awaitProbes);
    }

    Api api(int replica) {
        return new Api(pods.get("agent-service-" + replica).url(), adminToken);
    }

    Map<String, Pod> pods() {
        return pods;
    }

    Broker broker() {
        return broker;
    }

    OtlpReceiver receiver() {
        return receiver;
    }

    @Override
    public void close() {
        pods.values().forEach(Pod::close);
        if (broker != null) {
            broker.close();
        }
        receiver.close();
    }

    private static String newDatabase() throws SQLException {
        String name = "trial_" + UUID.randomUUID().toString().replace("-", "");
        try (Connection connection = Stack.shared().jdbc();
                Statement statement = connection.createStatement()) {
            statement.execute("create database " + name);
        }
        return name;
    }
}
