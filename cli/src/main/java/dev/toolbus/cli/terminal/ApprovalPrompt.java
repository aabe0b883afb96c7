package dev.toolbus.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.terminal.Screen.Style;
import java.util.Locale;
import java.util.Optional;

/** Asks a person whether a call may go ahead. There is no default, so a stray Enter decides nothing. */
public record ApprovalPrompt(Keyboard keyboard) {

    /** Never shortened: a person approves what they have read. */
    public static String summary(JsonNode call) {
        return "? " + RunView.name(call) + " needs approval: " + call.path("arguments");
    }

    /** The body of the decision; empty if the person pressed Ctrl-C. */
    public Optional<ObjectNode> decide(JsonNode call) {
        Screen.ERR.line(Style.YELLOW, summary(call));
        while (true) {
            Optional<String> choice = keyboard.answer("  Approve? [y]es, [n]o, [e]dit: ", "");
            if (choice.isEmpty()) {
                return Optional.empty();
            }
            switch (choice.get().toLowerCase(Locale.ROOT)) {
                case "y", "yes" -> {
                    return Optional.of(approval());
                }
                case "n", "no" -> {
                    return keyboard.answer("  Reason, for the model (optional): ", "")
                            .map(ApprovalPrompt::denial);
                }
                case "e", "edit" -> {
                    return edit(SafeText.json(call.path("arguments")));
                }
                default -> {}
            }
        }
    }

    private Optional<ObjectNode> edit(String draft) {
        return keyboard.answer("  Arguments: ", draft).flatMap(text -> {
            if (Json.parseOrText(text) instanceof ObjectNode arguments) {
                return Optional.of(approval().<ObjectNode>set("arguments", arguments));
            }
            Screen.ERR.line(Style.RED, "  That is not a JSON object.");
            return edit(text);
        });
    }

    private static ObjectNode approval() {
        return Json.object().put("decision", "approve");
    }

    private static ObjectNode denial(String reason) {
        ObjectNode denial = Json.object().put("decision", "deny");
        return reason.isEmpty() ? denial : denial.put("reason", reason);
    }
}
