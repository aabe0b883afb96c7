package dev.toolbus.cli.standin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Takes a model's place so that the platform can be tried offline. It is not a language model: it turns simple requests
 * into tool calls by rule, and words its answer from their results.
 */
final class StandIn {
    private static final List<Skill> SKILLS = List.of(
            new WebSkill(),
            new WeatherSkill(),
            new OrderSkill(),
            new FileSkill(),
            new CalculatorSkill(),
            new ShoppingSkill());

    private static final int MAX_QUESTION_LENGTH = 2_000;

    /** A conjunction or a stop, where the next word begins another request. */
    private static final Pattern BETWEEN_REQUESTS =
            Pattern.compile("(?i)(?:[,;.?!]\\s+|\\s+(?=and\\b|then\\b))(?:(?:and|then|also|please)\\s+){0,3}"
                    + "(?=(?:order|list|show|read|what|what's|how|tell|calculate|compute|cancel|find|get|who)\\b)");

    private StandIn() {}

    /** The assistant's next message: every call that is due, or the answer when none is. */
    static ObjectNode reply(Transcript transcript) {
        ObjectNode message = Json.object().put("role", "assistant");
        ArrayNode calls = Json.MAPPER.createArrayNode();
        List<String> answer = new ArrayList<>();
        for (Step step : steps(transcript)) {
            if (step instanceof Step.Call call) {
                calls.addObject()
                        .put("index", calls.size() - 1)
                        .put("id", call.id())
                        .put("type", "function")
                        .putObject("function")
                        .put("name", call.tool())
                        .put("arguments", call.arguments().toString());
            } else if (step instanceof Step.Say say) {
                answer.add(say.text());
            }
        }
        return calls.isEmpty() ? message.put("content", String.join("\n\n", answer)) : message.set("tool_calls", calls);
    }

    private static List<Step> steps(Transcript transcript) {
        String question = transcript.question().strip();
        if (question.length() > MAX_QUESTION_LENGTH) {
            return List.of(notUnderstood("a question this long", transcript));
        }
        return BETWEEN_REQUESTS
                .splitAsStream(question)
                .map(request ->
                        request.replaceFirst("(?i),? please[.?!]*$|[.?!]+$", "").strip())
                .flatMap(request -> SKILLS.stream()
                        .map(skill -> skill.steps(request, transcript))
                        .filter(steps -> !steps.isEmpty())
                        .findFirst()
                        .orElseGet(() -> List.of(notUnderstood('"' + request + '"', transcript)))
                        .stream())
                .distinct()
                .toList();
    }

    private static Step notUnderstood(String what, Transcript transcript) {
        String examples = SKILLS.stream()
                .filter(skill -> transcript.offers(skill.tool()))
                .map(skill -> "\n- " + skill.example())
                .collect(Collectors.joining());
        return new Step.Say("I do not understand " + what + ". I am a rule-based stand-in, not a language model;"
                + " `toolbus up --model-url URL --model NAME` connects a real one."
                + (examples.isEmpty() ? "" : " Things that I can do:\n" + examples));
    }
}
