package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.api.rest.EventStream;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.runs.ChatMessage.ChatCall;
import dev.toolbus.agent.runs.Run;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes one run's response, whole or as events. An item's id names its run, so that a later request can refer to it. */
final class ResponseEnvelope implements Envelope {
    private static final Pattern ITEM_ID = Pattern.compile("(?:msg|fc\\d{1,3})_([0-9a-f-]{36})");

    private final UUID runId;
    private final String agent;
    private final long created;
    /** What a stream's client has, which may hold a long remark before the answer. */
    private final StringBuilder sent = new StringBuilder();

    private int sequence;

    ResponseEnvelope(UUID runId, String agent, long created) {
        this.runId = runId;
        this.agent = agent;
        this.created = created;
    }

    static Optional<String> runOf(String itemId) {
        Matcher id = ITEM_ID.matcher(itemId);
        return id.matches() ? Optional.of(id.group(1)) : Optional.empty();
    }

    static List<ObjectNode> items(UUID runId, Answer answer) {
        List<ObjectNode> items = new ArrayList<>();
        if (!answer.content().isEmpty()) {
            ObjectNode message = message(runId, answer.finish() == Reply.Finish.COMPLETE ? "completed" : "incomplete");
            message.withArrayProperty("content").add(part(answer.content()));
            items.add(message);
        }
        for (int i = 0; i < answer.calls().size(); i++) {
            ChatCall call = answer.calls().get(i);
            items.add(Json.object()
                    .put("id", "fc" + i + "_" + runId)
                    .put("type", "function_call")
                    .put("status", "completed")
                    .put("call_id", call.id())
                    .put("name", call.function().name())
                    .put("arguments", call.function().arguments()));
        }
        return items;
    }

    @Override
    public ObjectNode whole(Answer answer, Run.RunUsage usage) {
        ObjectNode response = response(answer.finish() == Reply.Finish.COMPLETE ? "completed" : "incomplete");
        if (answer.finish() != Reply.Finish.COMPLETE) {
            response.putObject("incomplete_details")
                    .put("reason", answer.finish() == Reply.Finish.LENGTH ? "max_output_tokens" : "content_filter");
        }
        response.withArrayProperty("output").addAll(items(runId, answer));
        ObjectNode counts = response.putObject("usage")
                .put("input_tokens", usage.inputTokens())
                .put("output_tokens", usage.outputTokens())
                .put("total_tokens", usage.inputTokens() + usage.outputTokens());
        counts.putObject("input_tokens_details")
                .put("cached_tokens", usage.cachedInputTokens())
                .put("cache_write_tokens", 0);
        counts.putObject("output_tokens_details").put("reasoning_tokens", 0);
        return response;
    }

    @Override
    public List<EventStream.Frame> opening() {
        return List.of(
                ofResponse("created", response("in_progress")), ofResponse("in_progress", response("in_progress")));
    }

    @Override
    public List<EventStream.Frame> text(String text) {
        List<EventStream.Frame> frames = new ArrayList<>();
        if (sent.isEmpty() && !text.isEmpty()) {
            frames.add(ofItem("added", 0, message(runId, "in_progress")));
            frames.add(frame("response.content_part.added", inMessage().set("part", part(""))));
        }
        if (!text.isEmpty()) {
            frames.add(frame(
                    "response.output_text.delta", withoutLogprobs(inMessage().put("delta", text))));
        }
        sent.append(text);
        return frames;
    }

    @Override
    public List<EventStream.Frame> closing(Answer answer, Run.RunUsage usage) {
        ObjectNode response = whole(new Answer(sent.toString(), answer.calls(), answer.finish()), usage);
        List<EventStream.Frame> frames = new ArrayList<>();
        for (int index = 0; index < response.get("output").size(); index++) {
            ObjectNode item = (ObjectNode) response.get("output").get(index);
            if (item.has("arguments")) {
                ObjectNode place =
                        Json.object().put("item_id", item.get("id").asText()).put("output_index", index);
                frames.add(ofItem(
                        "added",
                        index,
                        item.deepCopy().put("status", "in_progress").put("arguments", "")));
                frames.add(frame(
                        "response.function_call_arguments.delta",
                        place.deepCopy().set("delta", item.get("arguments"))));
                frames.add(frame(
                        "response.function_call_arguments.done",
                        place.put("name", item.get("name").asText()).set("arguments", item.get("arguments"))));
            } else {
                frames.add(frame(
                        "response.output_text.done", withoutLogprobs(inMessage().put("text", sent.toString()))));
                frames.add(frame("response.content_part.done", inMessage().set("part", item.at("/content/0"))));
            }
            frames.add(ofItem("done", index, item));
        }
        frames.add(ofResponse(response.get("status").asText(), response));
        return frames;
    }

    /** Clients differ in where they look: OpenAI's raise an event that holds {@code error}, and others read the response. */
    @Override
    public List<EventStream.Frame> failure(OpenAiError error) {
        ObjectNode body = error.body();
        ObjectNode flat = body.get("error").<ObjectNode>deepCopy().without("type");
        return List.of(
                frame("error", body.setAll(flat)),
                ofResponse("failed", response("failed").set("error", flat)));
    }

    private ObjectNode response(String status) {
        ObjectNode response = Json.object()
                .put("id", "resp_" + runId)
                .put("object", "response")
                .put("created_at", created)
                .put("model", agent)
                .put("status", status)
                .put("parallel_tool_calls", true)
                .put("tool_choice", "auto")
                .putNull("error")
                .putNull("incomplete_details");
        response.putArray("tools");
        response.putArray("output");
        return response;
    }

    private static ObjectNode message(UUID runId, String status) {
        ObjectNode message = Json.object()
                .put("id", "msg_" + runId)
                .put("type", "message")
                .put("role", "assistant")
                .put("status", status);
        message.putArray("content");
        return message;
    }

    private static ObjectNode part(String text) {
        ObjectNode part = Json.object().put("type", "output_text").put("text", text);
        part.putArray("annotations");
        return part;
    }

    private static ObjectNode withoutLogprobs(ObjectNode event) {
        return event.set("logprobs", event.arrayNode());
    }

    private ObjectNode inMessage() {
        return Json.object()
                .put("item_id", "msg_" + runId)
                .put("output_index", 0)
                .put("content_index", 0);
    }

    private EventStream.Frame ofItem(String change, int index, ObjectNode item) {
        return frame(
                "response.output_item." + change,
                Json.object().put("output_index", index).set("item", item));
    }

    private EventStream.Frame ofResponse(String change, ObjectNode response) {
        return frame("response." + change, Json.object().set("response", response));
    }

    private EventStream.Frame frame(String type, ObjectNode fields) {
        return EventStream.Frame.ofText(
                type,
                Json.storable(Json.object()
                        .put("type", type)
                        .put("sequence_number", sequence++)
                        .setAll(fields)));
    }
}
