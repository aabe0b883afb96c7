package dev.toolbus.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A request to a real model, and what a run must do to have met it: see real-model-tasks.txt.
 *
 * @param calls each a tool's name, and patterns for the JSON of the call's arguments and output
 * @param facts patterns that the answer must hold
 */
record RealTask(String name, String agent, String prompt, List<List<String>> calls, List<String> facts) {
    private static final Set<String> WRITES = Set.of("place_order", "cancel_order");
    private static final Pattern NUMBER = Pattern.compile("\\d+(?:,\\d{3})*(?:\\.\\d+)?");
    private static final Pattern LIST_NUMBER = Pattern.compile("(?m)^\\s*\\d+\\.\\s");

    static List<RealTask> parse(String file) {
        return Pattern.compile("\n+== ")
                .splitAsStream(file)
                .skip(1)
                .map(RealTask::of)
                .toList();
    }

    private static RealTask of(String block) {
        List<String> lines = block.lines().toList();
        String[] head = lines.get(0).split(" ", 2);
        List<List<String>> calls = after("call ", lines).stream()
                .map(line -> List.of(line.split(" \\| ")))
                .toList();
        return new RealTask(head[0], head[1], lines.get(1), calls, after("says ", lines));
    }

    private static List<String> after(String word, List<String> lines) {
        return lines.stream()
                .filter(line -> line.startsWith(word))
                .map(line -> line.substring(word.length()))
                .toList();
    }

    /** Empty if the task was done. */
    List<String> faults(JsonNode run) {
        List<String> faults = new ArrayList<>();
        if (!run.path("exit_reason").asText().equals("text")) {
            faults.add("ended as %s (%s)".formatted(run.path("status"), run.path("exit_reason")));
        }
        List<JsonNode> others =
                new ArrayList<>(run.path("tool_calls").valueStream().toList());
        for (List<String> wanted : calls) {
            others.stream()
                    .filter(call -> isRight(call, wanted))
                    .findFirst()
                    .ifPresentOrElse(others::remove, () -> faults.add("made no call " + wanted));
        }
        others.stream()
                .filter(call -> WRITES.contains(call.path("name").asText())
                        && call.path("status").asText().equals("succeeded"))
                .forEach(call -> faults.add("also ran " + call.path("name").asText()));
        String answer = run.path("output").asText();
        facts.stream().filter(fact -> !holds(answer, fact)).forEach(fact -> faults.add("did not say " + fact));
        Set<BigDecimal> known = numbers(prompt + " "
                + run.path("tool_calls")
                        .valueStream()
                        .map(call -> call.path("output").toString().replace(",", ", "))
                        .collect(Collectors.joining(" ")));
        numbers(LIST_NUMBER.matcher(answer).replaceAll("")).stream()
                .filter(number -> !known.contains(number))
                .forEach(number -> faults.add("made up " + number.toPlainString()));
        return faults;
    }

    private static boolean isRight(JsonNode call, List<String> wanted) {
        String seen = call.path("status").asText() + " " + call.path("arguments") + call.path("output");
        return holds(call.path("name").asText(), "^(?:" + wanted.get(0) + ")$")
                && wanted.stream().skip(1).allMatch(pattern -> holds(seen, pattern));
    }

    private static boolean holds(String text, String pattern) {
        return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE | Pattern.DOTALL)
                .matcher(text)
                .find();
    }

    private static Set<BigDecimal> numbers(String text) {
        Matcher numbers = NUMBER.matcher(text);
        return numbers.results()
                .map(number -> new BigDecimal(number.group().replace(",", "")).stripTrailingZeros())
                .collect(Collectors.toSet());
    }
}
