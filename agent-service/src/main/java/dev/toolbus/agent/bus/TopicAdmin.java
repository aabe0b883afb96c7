package dev.toolbus.agent.bus;

import dev.toolbus.agent.store.TableCache;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Topics;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DeleteTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates and deletes topics. One that exists is left as its operator has set it. */
@Singleton
public class TopicAdmin {
    @ConfigMapping(prefix = "toolbus.topics")
    public interface Settings {
        @WithDefault("6")
        int partitions();

        /** The broker's default if absent. */
        Optional<Short> replication();

        @WithDefault("7d")
        Duration retention();

        /**
         * A result of 1 MiB with its key and headers exceeds Kafka's default. The rest lets one that is somewhat too
         * large arrive, and so end its call with a clear error.
         */
        @WithDefault("2097152")
        int maxRecordBytes();
    }

    private static final Duration AT_START = Duration.ofMinutes(2);
    private static final Duration IN_A_REQUEST = Duration.ofSeconds(8);

    private final Settings settings;
    private final Admin admin;

    TopicAdmin(Settings settings, Admin admin) {
        this.settings = settings;
        this.admin = admin;
    }

    void start(@Observes @Priority(TableCache.STARTUP_PRIORITY) StartupEvent startup) {
        createTopic(Topics.RESULTS, AT_START)
                .chain(() -> createTopic(Topics.DEAD_LETTERS, AT_START))
                .await()
                .indefinitely();
    }

    public Uni<Void> create(String service) {
        return createTopic(Topics.calls(service), IN_A_REQUEST);
    }

    public Uni<Void> delete(String service) {
        DeleteTopicsOptions options = new DeleteTopicsOptions().timeoutMs((int) IN_A_REQUEST.toMillis());
        return ask(
                () -> admin.deleteTopics(List.of(Topics.calls(service)), options)
                        .all(),
                UnknownTopicOrPartitionException.class);
    }

    private Uni<Void> createTopic(String name, Duration patience) {
        NewTopic topic = new NewTopic(name, Optional.of(settings.partitions()), settings.replication())
                .configs(Map.of(
                        TopicConfig.RETENTION_MS_CONFIG,
                                Long.toString(settings.retention().toMillis()),
                        TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(settings.maxRecordBytes())));
        CreateTopicsOptions options = new CreateTopicsOptions().timeoutMs((int) patience.toMillis());
        return ask(() -> admin.createTopics(List.of(topic), options).all(), TopicExistsException.class);
    }

    private static Uni<Void> ask(Supplier<KafkaFuture<Void>> request, Class<? extends Exception> alreadyDone) {
        return Contexts.resumingHere(
                        Uni.createFrom().completionStage(() -> request.get().toCompletionStage()))
                .onFailure(alreadyDone)
                .recoverWithNull()
                .onFailure()
                .transform(failure -> Refusal.unavailable(
                        failure instanceof TimeoutException
                                ? "Kafka is not answering. Try again shortly; /q/health/ready shows its state."
                                : "Kafka refused the change of topic (%s). Ask the operator to check its ACLs and TOOLBUS_TOPICS_*."
                                        .formatted(failure.getMessage())));
    }
}
