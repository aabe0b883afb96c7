package dev.toolbus.e2e.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Eventually;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.ToolProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** A broker that takes only SCRAM users and denies whatever no ACL allows. The test sets it up on a second listener. */
final class Broker implements AutoCloseable {
    private static final String SETTINGS = """
            process.roles=broker,controller
            node.id=1
            listeners=SASL://127.0.0.1:%1$d,SETUP://127.0.0.1:%2$d,CONTROLLER://127.0.0.1:%3$d
            listener.security.protocol.map=SASL:SASL_PLAINTEXT,SETUP:PLAINTEXT,CONTROLLER:PLAINTEXT
            inter.broker.listener.name=SETUP
            controller.listener.names=CONTROLLER
            controller.quorum.voters=1@127.0.0.1:%3$d
            listener.name.sasl.sasl.enabled.mechanisms=SCRAM-SHA-512
            listener.name.sasl.scram-sha-512.sasl.jaas.config=org.apache.kafka.common.security.scram.ScramLoginModule required;
            authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
            super.users=User:ANONYMOUS
            auto.create.topics.enable=false
            offsets.topic.replication.factor=1
            offsets.topic.num.partitions=1
            group.initial.rebalance.delay.ms=0
            log.cleaner.dedupe.buffer.size=4194304
            log.dirs=%4$s
            """;

    private final int port = Loopback.freePorts();
    private final Map<String, String> passwords = new HashMap<>();
    private final Process process;

    Broker() throws IOException {
        Path folder = Command.scratch("broker");
        Path data = folder.resolve("data");
        Path settings =
                Files.writeString(folder.resolve("settings"), SETTINGS.formatted(port, port + 1, port + 2, data));
        process = new ProcessBuilder(
                        ToolProcess.JAVA,
                        "-Xmx384m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                        "-cp",
                        Command.PROJECT.resolve("cli/target/toolbus-cli.jar").toString(),
                        "dev.toolbus.cli.stack.KafkaMain",
                        settings.toString(),
                        data.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    }

    /** Does with KafkaUser resources what Strimzi's user operator would. */
    void admit(List<JsonNode> users) throws ExecutionException, InterruptedException {
        try (Admin admin =
                Admin.create(Map.of("bootstrap.servers", "127.0.0.1:" + (port + 1), "default.api.timeout.ms", (int)
                        Eventually.PATIENCE.toMillis()))) {
            for (JsonNode user : users) {
                String password = UUID.randomUUID().toString();
                passwords.put(Overlay.name(user), password);
                var credential = new UserScramCredentialUpsertion(
                        Overlay.name(user), new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096), password);
                admin.alterUserScramCredentials(List.of(credential)).all().get();
                admin.createAcls(acls(user)).all().get();
            }
        }
    }

    String address() {
        return "127.0.0.1:" + port;
    }

    String jaas(String user) {
        return "org.apache.kafka.common.security.scram.ScramLoginModule required username=\"%s\" password=\"%s\";"
                .formatted(user, passwords.get(user));
    }

    Map<String, Object> client(String user) {
        return new HashMap<>(Map.of(
                "bootstrap.servers",
                address(),
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "SCRAM-SHA-512",
                "sasl.jaas.config",
                jaas(user)));
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }

    private static List<AclBinding> acls(JsonNode user) {
        List<AclBinding> bindings = new ArrayList<>();
        for (JsonNode acl : user.at("/spec/authorization/acls")) {
            ResourcePattern resource = new ResourcePattern(
                    ResourceType.fromString(acl.at("/resource/type").asText()),
                    acl.at("/resource/name").asText(),
                    acl.at("/resource/patternType").asText().equals("prefix")
                            ? PatternType.PREFIXED
                            : PatternType.LITERAL);
            for (JsonNode operation : acl.path("operations")) {
                AccessControlEntry entry = new AccessControlEntry(
                        "User:" + Overlay.name(user),
                        "*",
                        AclOperation.fromString(operation.asText()),
                        AclPermissionType.ALLOW);
                bindings.add(new AclBinding(resource, entry));
            }
        }
        return bindings;
    }
}
