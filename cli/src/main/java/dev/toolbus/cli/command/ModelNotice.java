package dev.toolbus.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.cli.standin.StandInServer;

/** Tells the user what is answering, so that nobody takes the stand-in for a language model. */
final class ModelNotice {
    private ModelNotice() {}

    static String describe(JsonNode model, String lineBreak) {
        String name = model.path("model").asText();
        return name.equals(StandInServer.MODEL)
                ? "a rule-based stand-in, not a language model. To connect one, add for example" + lineBreak
                        + "--model-url http://localhost:11434/v1 --model qwen3 (key: TOOLBUS_MODEL_API_KEY)"
                : name + " at " + model.path("base_url").asText();
    }
}
