package dev.toolbus.agent.agents;

import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks that every use of a state key, in mappings and in the prompt, names a key that the agent declares. */
final class StateKeys {
    private static final String FORM = "[\\p{L}_][\\p{L}\\p{N}_.-]{0,63}";
    private static final Pattern KEY = Pattern.compile(FORM);

    /** Braces around anything else, such as an example of JSON, are the prompt's own text. */
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{ *(" + FORM + ") *}}");

    private StateKeys() {}

    static void checkForm(String key) {
        if (!KEY.matcher(key).matches()) {
            throw Refusal.invalid(
                    "state_schema",
                    "State key %s is not valid. Use 1 to 64 letters, digits, '_', '-' or '.', starting with a letter or '_'."
                            .formatted(Refusal.quote(key)));
        }
    }

    /** With {@code {{ key }}} written as {@code {{key}}}. */
    static @Nullable String tidy(@Nullable String prompt) {
        return prompt == null ? null : PLACEHOLDER.matcher(prompt).replaceAll("{{$1}}");
    }

    static void check(Agent agent) {
        Set<String> readable = new HashSet<>(agent.stateSchema().keySet());
        readable.add(Plan.USER);
        if (agent.systemPrompt() != null) {
            PLACEHOLDER
                    .matcher(agent.systemPrompt())
                    .results()
                    .forEach(placeholder -> declared("system_prompt", placeholder.group(1), readable));
        }
        List<ToolEntry> entries = agent.entries();
        for (int i = 0; i < entries.size(); i++) {
            checkMappings(entries.get(i), "tools[" + i + "]", readable);
        }
    }

    private static void checkMappings(ToolEntry entry, String path, Set<String> readable) {
        String inputs = path + ".inputs_from_state";
        Set<String> filled = new HashSet<>();
        entry.inputs().forEach((key, parameter) -> {
            declared(inputs, key, readable);
            if (!filled.add(parameter)) {
                throw Refusal.invalid(
                        inputs,
                        "%s fills parameter %s from two keys; keep one.".formatted(inputs, Refusal.quote(parameter)));
            }
        });
        String outputs = path + ".outputs_to_state";
        for (String key : entry.outputs().keySet()) {
            if (key.equals(Plan.USER)) {
                throw Refusal.invalid(
                        outputs, outputs + " writes 'user', which is always the run's user; choose another key.");
            }
            declared(outputs, key, readable);
        }
    }

    private static void declared(String field, String key, Set<String> keys) {
        if (!keys.contains(key)) {
            throw Refusal.invalid(
                    field,
                    "%s uses the state key %s, which state_schema does not declare. Declare it, or use one of: %s."
                            .formatted(field, Refusal.quote(key), Names.list(keys)));
        }
    }
}
