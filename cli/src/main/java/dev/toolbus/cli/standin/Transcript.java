package dev.toolbus.cli.standin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.cli.support.Json;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A request to the model: the questions so far, the tools on offer, and the results of calls. */
final class Transcript {
    private final List<String> questions = new ArrayList<>();
    private final Map<String, JsonNode> results = new HashMap<>();
    private final Set<String> tools;

    Transcript(JsonNode request) {
        tools = request.path("tools")
                .valueStream()
                .filter(tool -> !request.path("tool_choice").asText().equals("none"))
                .map(tool -> tool.at("/function/name").asText())
                .collect(Collectors.toSet());
        for (JsonNode message : request.path("messages")) {
            if (message.path("role").asText().equals("user")) {
                questions.add(text(message));
            } else if (message.has("tool_call_id")) {
                results.put(message.path("tool_call_id").asText(), Json.parseOrText(text(message)));
            }
        }
    }

    String question() {
        return questions.isEmpty() ? "" : questions.get(questions.size() - 1);
    }

    /** Oldest first. */
    List<String> earlierQuestions() {
        return questions.subList(0, Math.max(0, questions.size() - 1));
    }

    boolean offers(String tool) {
        return tools.contains(tool);
    }

    /** Asks for the call if it has not been made, reports it if it failed, and otherwise goes on with its output. */
    Step call(String tool, JsonNode arguments, Function<JsonNode, Step> next) {
        // The same call for the same question has the same id, so it is recognised even if an approver edited it.
        byte[] identity = (questions.size() + tool + arguments).getBytes(StandardCharsets.UTF_8);
        Step.Call call = new Step.Call(
                "call_" + UUID.nameUUIDFromBytes(identity).toString().substring(24), tool, arguments);
        JsonNode result = results.get(call.id());
        if (result == null) {
            return offers(tool) ? call : new Step.Say("That needs the tool `%s`, which I do not have.".formatted(tool));
        }
        if (!result.isObject()) {
            // The platform has added a note, such as that an approver changed the arguments.
            return new Step.Say(Json.text(result));
        }
        return result.has("error")
                ? new Step.Say("`%s` did not succeed: %s".formatted(tool, Json.text(result.path("error"))))
                : next.apply(result);
    }

    private static String text(JsonNode message) {
        JsonNode content = message.path("content");
        return content.isArray() ? String.join("\n", content.findValuesAsText("text")) : Json.text(content);
    }
}
