package dev.toolbus.e2e.harness;

import static dev.toolbus.e2e.harness.Json.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * A service with a unique name, written against the Kafka records alone. A tool with a handler answers by itself, each
 * call on a thread of its own. A call to a tool without one waits for the test: see {@link #nextCall}.
 */
public final class RawWorker implements AutoCloseable {
    /** Takes the call's record and gives its output. What it throws becomes the tool's error. */
    public interface Handler {
        Object handle(JsonNode call) throws Exception;
    }

    /** Thrown by a handler that leaves the call unanswered, as an SDK does when its claim is refused. */
    public static final class NoAnswer extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private final String service = Names.unique("service");
    private final List<JsonNode> tools = new ArrayList<>();
    private final Map<String, Handler> handlers = new ConcurrentHashMap<>();
    private final Queue<JsonNode> received = new ConcurrentLinkedQueue<>();
    private final BlockingQueue<JsonNode> unanswered = new LinkedBlockingQueue<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final KafkaProducer<String, String> producer;
    private final String kafka;
    private final Api owner;
    private String keyField = "run_id";

    public RawWorker(Stack stack) {
        this(stack, stack.api());
    }

    public RawWorker(Stack stack, Api owner) {
        this.kafka = stack.kafka();
        this.owner = owner;
        this.producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", kafka, "linger.ms", 0, "max.request.size", 8 << 20),
                new StringSerializer(),
                new StringSerializer());
    }

    /** A read-only tool that takes any arguments. */
    public RawWorker tool(String name, Handler handler) {
        return tool(json("{name: %s, effect: 'read_only', parameters: {type: 'object'}}", name), handler);
    }

    public RawWorker tool(JsonNode definition, Handler handler) {
        handlers.put(definition.path("name").asText(), handler);
        return tool(definition);
    }

    public RawWorker tool(JsonNode definition) {
        tools.add(definition);
        return this;
    }

    /** Keys results by their call, so that they come to any replica and not only to their run's. */
    public RawWorker scatterResults() {
        keyField = "tool_call_id";
        return this;
    }

    /** Registers the tools and reads their topic from its beginning. */
    public RawWorker start() {
        String topic = owner.put("/v1/services/" + service, json("{tools: %s}", tools))
                .path("topic")
                .asText();
        threads.execute(() -> consume(topic));
        return this;
    }

    public String service() {
        return service;
    }

    /** Every call record so far. */
    public List<JsonNode> calls() {
        return List.copyOf(received);
    }

    /** Waits for the next call to a tool that has no handler. */
    public JsonNode nextCall() {
        JsonNode call = Unchecked.get(() -> unanswered.poll(Eventually.PATIENCE.toSeconds(), TimeUnit.SECONDS));
        if (call == null) {
            throw new AssertionError("no call came to " + service);
        }
        return call;
    }

    public void answer(JsonNode call, Object output) {
        reply(call, json("{output: %s}", output));
    }

    public void fail(JsonNode call, String message, boolean retryable) {
        reply(call, json("{error: {message: %s, retryable: %s}}", message, retryable));
    }

    /** Publishes the call's ids and token with these fields, which may also replace them. */
    public void reply(JsonNode call, JsonNode fields) {
        replyWithKey(call.path(keyField).asText(), call, fields);
    }

    /** The key picks the partition, and so the replica that gets the result. */
    public void replyWithKey(String key, JsonNode call, JsonNode fields) {
        ObjectNode result = call.<ObjectNode>deepCopy().retain("run_id", "tool_call_id", "reply_token");
        result.setAll((ObjectNode) fields);
        publish(call.path("reply_topic").asText(), key, result.toString());
    }

    /** Returns once the broker has the record. */
    public void publish(String topic, String key, String value) {
        Unchecked.get(
                () -> producer.send(new ProducerRecord<>(topic, key, value)).get());
    }

    @Override
    public void close() {
        threads.shutdownNow();
        producer.close(Duration.ZERO);
    }

    private void consume(String topic) {
        try (var consumer = new KafkaConsumer<>(
                Map.<String, Object>of("bootstrap.servers", kafka, "auto.offset.reset", "earliest"),
                new StringDeserializer(),
                new StringDeserializer())) {
            consumer.assign(
                    Eventually.eventually()
                            .until(() -> consumer.partitionsFor(topic), found -> !found.isEmpty())
                            .stream()
                            .map(partition -> new TopicPartition(topic, partition.partition()))
                            .toList());
            while (!threads.isShutdown()) {
                consumer.poll(Duration.ofSeconds(1)).forEach(record -> take(Json.parse(record.value())));
            }
        } catch (InterruptException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private void take(JsonNode call) {
        received.add(call);
        Handler handler = handlers.get(call.path("tool").asText());
        if (handler == null) {
            unanswered.add(call);
        } else {
            threads.execute(() -> run(handler, call));
        }
    }

    private void run(Handler handler, JsonNode call) {
        try {
            answer(call, handler.handle(call));
        } catch (Exception | AssertionError failure) {
            if (!threads.isShutdown() && !(failure instanceof NoAnswer)) {
                fail(call, String.valueOf(failure.getMessage()), false);
            }
        }
    }
}
