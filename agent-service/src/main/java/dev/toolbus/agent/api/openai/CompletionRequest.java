package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.runs.Chat;
import java.util.List;

/** The fields of a request that we use. Sampling, length and format are the agent's to set. */
record CompletionRequest(Chat chat, boolean stream, boolean usageChunk) {

    static CompletionRequest read(JsonNode body) {
        Field request = new Field(body, "");
        String agent = request.get("model").text();
        String user = request.get("user").textOr("");
        List<Chat.ClientTool> tools = request.get("tools").items(Plan.MAX_OFFERED).stream()
                .map(CompletionRequest::tool)
                .toList();
        Chat chat = new Chat(
                agent,
                RequestMessages.read(request.get("messages")),
                tools,
                request.get("tool_choice").orNull(),
                user.isBlank() ? null : user);
        return new CompletionRequest(
                chat,
                request.get("stream").isTrue(),
                request.get("stream_options").get("include_usage").isTrue());
    }

    private static Chat.ClientTool tool(Field tool) {
        if (!tool.get("type").textOr("function").equals("function")) {
            throw tool.get("type").notA("'function', the only kind of tool here");
        }
        Field function = tool.get("function");
        return new Chat.ClientTool(
                function.get("name").text(),
                function.get("description").textOr(""),
                function.get("parameters").orNull());
    }
}
