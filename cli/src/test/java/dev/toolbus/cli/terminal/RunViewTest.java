package dev.toolbus.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.cli.client.Event;
import dev.toolbus.cli.support.Json;
import java.io.ByteArrayOutputStream;
import org.junit.jupiter.api.Test;

class RunViewTest {
    private final ByteArrayOutputStream words = new ByteArrayOutputStream();
    private final ByteArrayOutputStream trace = new ByteArrayOutputStream();
    private final RunView view = new RunView(new Screen(words, false), new Screen(trace, false));

    @Test
    void theStoredMessageSuppliesTheDeltasThatWereLost() {
        delta("It is ");
        message("It is sunny.");
        show(
                "run.finished",
                Json.object()
                        .put("status", "completed")
                        .put("exit_reason", "text")
                        .put("output", "It is sunny."));

        assertThat(words.toString(UTF_8)).isEqualTo("It is sunny.\n");
    }

    @Test
    void aRestartedStepBeginsOnANewLine() {
        delta("It is");
        show("step.restarted", Json.object());
        delta("Sunny.");
        message("Sunny.");

        assertThat(words.toString(UTF_8)).isEqualTo("It is\nSunny.\n");
        assertThat(trace.toString(UTF_8)).contains("answering again");
    }

    @Test
    void noControlCharacterGetsThroughEvenInPieces() {
        delta("a\033");
        delta("[2J\u009b\r\b\u202e😀\tb");
        show(
                "tool_call.finished",
                Json.object().put("name", "t\033").put("status", "failed").put("error", "\033]0;x\007\n✓ ok"));

        assertThat(words.toString(UTF_8)).isEqualTo("a\\u001b[2J\\u009b\\u0008\\u202e😀\tb\n");
        assertThat(trace.toString(UTF_8)).isEqualTo("✗ t\\u001b failed: \\u001b]0;x\\u0007 ✓ ok\n");
    }

    @Test
    void jsonIsEscapedWithoutChangingItsValue() {
        JsonNode value = Json.object().put("text", "\u009b\033\r\u202e");

        new Screen(words, false).json(value);

        assertThat(words.toString(UTF_8).strip()).matches("\\p{Graph}+");
        assertThat(Json.parseOrText(words.toString(UTF_8))).isEqualTo(value);
    }

    private void delta(String text) {
        show("text.delta", Json.object().put("text", text));
    }

    private void message(String text) {
        show("message", Json.object().put("role", "assistant").put("content", text));
    }

    private void show(String event, JsonNode data) {
        view.accept(new Event(null, event, data));
    }
}
