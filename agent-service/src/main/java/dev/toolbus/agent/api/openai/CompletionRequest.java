package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.runs.Chat;
import dev.toolbus.agent.runs.PlanChanges;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The fields that we use of a request in either protocol. Sampling is the agent's to set. */
record CompletionRequest(Chat chat, boolean stream, Envelope.Factory envelope) {

    static CompletionRequest ofChat(JsonNode body) {
        Field request = new Field(body, "");
        Long choices = request.get("n").positiveOrNull();
        if (choices != null && choices > 1) {
            throw request.get("n").notA("1, since each answer is a run that calls the agent's tools");
        }
        Field limit =
                request.get(request.get("max_completion_tokens").isAbsent() ? "max_tokens" : "max_completion_tokens");
        Field format = request.get("response_format");
        PlanChanges changes = new PlanChanges(
                tools(request, tool -> tool.get("function")),
                output(format, format.get("json_schema")),
                limit.positiveOrNull());
        boolean usageChunk = request.get("stream_options").get("include_usage").isTrue();
        return of(
                request,
                RequestMessages.read(request.get("messages")),
                changes,
                (runId, agent, created) -> new ChatEnvelope(runId, agent, created, usageChunk));
    }

    /** {@code referred} has the items that the input names by id. */
    static CompletionRequest ofResponses(JsonNode body, Map<String, JsonNode> referred) {
        Field request = new Field(body, "");
        for (String stored : List.of("previous_response_id", "conversation", "prompt")) {
            if (!request.get(stored).isAbsent()) {
                throw request.get(stored).refusal("is not supported. Send the whole conversation as input.");
            }
        }
        if (request.get("background").isTrue()) {
            throw request.get("background")
                    .refusal("is not supported. For a run in the background, use POST /v1/runs.");
        }
        Field format = request.get("text").get("format");
        PlanChanges changes = new PlanChanges(
                tools(request, tool -> tool),
                output(format, format),
                request.get("max_output_tokens").positiveOrNull());
        return of(
                request,
                InputItems.read(request.get("instructions"), request.get("input"), referred),
                changes,
                ResponseEnvelope::new);
    }

    private static CompletionRequest of(
            Field request, List<Message> messages, PlanChanges changes, Envelope.Factory envelope) {
        String user = request.get("user").textOr("");
        Chat chat = new Chat(
                request.get("model").text(),
                messages,
                changes,
                request.get("tool_choice").orNull(),
                user.isBlank() ? null : user);
        return new CompletionRequest(chat, request.get("stream").isTrue(), envelope);
    }

    private static List<PlanChanges.ClientTool> tools(Field request, UnaryOperator<Field> definitionOf) {
        List<PlanChanges.ClientTool> tools = new ArrayList<>();
        for (Field tool : request.get("tools").items(Plan.MAX_OFFERED)) {
            if (!tool.get("type").textOr("function").equals("function")) {
                throw tool.get("type").notA("'function', the only kind of tool here");
            }
            Field function = definitionOf.apply(tool);
            tools.add(new PlanChanges.ClientTool(
                    function.path(),
                    function.get("name").text(),
                    function.get("description").textOr(""),
                    function.get("parameters").orNull()));
        }
        return tools;
    }

    private static PlanChanges.@Nullable Output output(Field format, Field holderOfSchema) {
        Field schema = holderOfSchema.get("schema");
        return switch (format.get("type").textOr("text")) {
            case "text" -> null;
            case "json_object" -> new PlanChanges.Output(format.path(), null);
            case "json_schema" -> new PlanChanges.Output(schema.path(), schema.objectOrNull());
            default -> throw format.get("type").notA("'text', 'json_object' or 'json_schema'");
        };
    }
}
