package dev.toolbus.e2e.sdk;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Unchecked;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The orchestrator's side of a service's topic, played by the test, so that it sees every result and every commit. */
final class Wire implements AutoCloseable {
    static final String TRACEPARENT = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";

    private final String topic;
    private final String replyTopic = Names.unique("replies");
    private final Admin admin;
    private final KafkaProducer<String, String> producer;
    private final KafkaConsumer<String, String> consumer;
    private final List<ConsumerRecord<String, String>> seen = new ArrayList<>();
    private final List<TopicPartition> partitions;

    Wire(String kafka, String service) {
        Map<String, Object> broker =
                Map.of("bootstrap.servers", kafka, "auto.offset.reset", "earliest", "linger.ms", 0);
        topic = "toolbus.calls." + service;
        admin = Admin.create(broker);
        Unchecked.get(() -> admin.createTopics(List.of(new NewTopic(replyTopic, 1, (short) 1)))
                .all()
                .get());
        producer = new KafkaProducer<>(broker, new StringSerializer(), new StringSerializer());
        consumer = new KafkaConsumer<>(broker, new StringDeserializer(), new StringDeserializer());
        partitions = consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        consumer.assign(Stream.concat(partitions.stream(), Stream.of(new TopicPartition(replyTopic, 0)))
                .toList());
    }

    /** A call that is yet to be sent. Its id is always the same, as some providers' are. */
    ObjectNode call(String tool, JsonNode arguments) {
        return (ObjectNode) json(
                """
                {run_id: %s, tool_call_id: 'call_0', tool: %s, tool_version: 1, arguments: %s, team: 'sales',
                 idempotency_key: %s, deadline: %s, reply_topic: %s, reply_token: 'token', from_the_future: true}""",
                Names.unique("run"),
                tool,
                arguments,
                Names.unique("key"),
                Instant.now().plusSeconds(300).toString(),
                replyTopic);
    }

    /** Sends it on partition 0, and returns its offset. */
    long send(Object value) {
        return send(0, value);
    }

    long send(int partition, Object value) {
        var record = new ProducerRecord<>(topic, partition, "call_0", value == null ? null : value.toString());
        record.headers().add("traceparent", TRACEPARENT.getBytes(UTF_8));
        return Unchecked.get(() -> producer.send(record).get()).offset();
    }

    JsonNode ask(JsonNode call) {
        send(call);
        return result(call);
    }

    JsonNode result(JsonNode call) {
        return Json.parse(resultRecord(call).value());
    }

    ConsumerRecord<String, String> resultRecord(JsonNode call) {
        return await(answers(call));
    }

    /** Counts all that the broker has now. */
    long resultCount(JsonNode call) {
        TopicPartition replies = new TopicPartition(replyTopic, 0);
        long end = consumer.endOffsets(List.of(replies)).get(replies);
        pollUntil(() -> consumer.position(replies) >= end);
        return seen.stream().filter(answers(call)).count();
    }

    /** A call that the real orchestrator has sent. */
    ConsumerRecord<String, String> callContaining(String text) {
        return await(record ->
                record.topic().equals(topic) && String.valueOf(record.value()).contains(text));
    }

    int partitionCount() {
        return partitions.size();
    }

    OffsetAndMetadata committed(int partition) {
        OffsetAndMetadata committed = Unchecked.get(() -> admin.listConsumerGroupOffsets(topic)
                        .partitionsToOffsetAndMetadata()
                        .get())
                .get(new TopicPartition(topic, partition));
        // confluent-kafka ends its metadata with a NUL, which trim() takes off.
        return committed == null
                ? new OffsetAndMetadata(0)
                : new OffsetAndMetadata(committed.offset(), committed.metadata().trim());
    }

    void awaitCommitPast(int partition, long offset) {
        eventually().until(() -> committed(partition).offset() > offset);
    }

    @Override
    public void close() {
        consumer.close();
        producer.close();
        admin.close();
    }

    private Predicate<ConsumerRecord<String, String>> answers(JsonNode call) {
        return record -> record.topic().equals(replyTopic)
                && call.path("run_id").asText().equals(record.key());
    }

    private ConsumerRecord<String, String> await(Predicate<ConsumerRecord<String, String>> wanted) {
        pollUntil(() -> seen.stream().anyMatch(wanted));
        return seen.stream().filter(wanted).findFirst().orElseThrow();
    }

    private void pollUntil(BooleanSupplier done) {
        eventually().pollInterval(Duration.ofMillis(1)).until(() -> {
            consumer.poll(Duration.ofMillis(20)).forEach(seen::add);
            return done.getAsBoolean();
        });
    }
}
