package dev.toolbus.sdk.internal.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import dev.toolbus.sdk.CallContext;
import dev.toolbus.sdk.Effect;
import dev.toolbus.sdk.Param;
import dev.toolbus.sdk.Tool;
import dev.toolbus.sdk.ToolException;
import dev.toolbus.sdk.internal.spi.Invocation;
import dev.toolbus.sdk.internal.spi.ServedTool;
import io.smallrye.mutiny.Uni;
import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolMethodTest {
    private static final CallContext CONTEXT =
            new CallContext(Optional.of("ada"), "team", "key", Instant.EPOCH, "run", "call");

    public enum Size {
        SMALL,
        EXTRA_LARGE
    }

    public record Line(
            @Param("On the menu") String productName,
            @Param(value = "How many", min = 1, max = 50) int count,
            Optional<Size> size) {
        public Line {
            if ("anchovy".equals(productName)) {
                throw new ToolException("No anchovies.");
            }
        }
    }

    public record Receipt(
            List<Line> lines,
            Optional<LocalDate> deliverOn,
            @Nullable String note,
            String user) {}

    public static class Shop {
        @Tool(description = "Orders.")
        public Receipt placeOrder(
                @Param(value = "What to order", minItems = 1, maxItems = 20) List<Line> lines,
                Optional<LocalDate> deliverOn,
                @Param(value = "For the cook", maxLength = 80) @Nullable String note,
                CallContext context) {
            return new Receipt(lines, deliverOn, note, context.user().orElseThrow());
        }
    }

    public static class Numbers {
        @Tool(name = "math.echo", description = "Echoes.", effect = Effect.READ_ONLY, timeoutMs = 5, approval = true)
        public Uni<List<Object>> echo(BigInteger whole, Map<String, List<BigDecimal>> parts) {
            return Uni.createFrom().item(List.of(whole, parts));
        }
    }

    @Test
    void derivesTheDefinitionFromTheSignature() {
        ServedTool tool = only(new Shop());

        assertThat(tool.name()).isEqualTo("place_order");
        assertThat(tool.effect()).isEqualTo(Effect.UNSAFE);
        assertThat(tool.parameters()).hasToString(json("""
                {"type": "object", "properties": {
                  "lines": {"type": "array", "items": {"type": "object", "properties": {
                      "product_name": {"type": "string", "description": "On the menu"},
                      "count": {"type": "integer", "minimum": 1, "maximum": 50, "description": "How many"},
                      "size": {"type": "string", "enum": ["small", "extra_large"]}},
                      "required": ["product_name", "count"], "additionalProperties": false},
                    "minItems": 1, "maxItems": 20, "description": "What to order"},
                  "deliver_on": {"type": "string", "format": "date"},
                  "note": {"type": "string", "maxLength": 80, "description": "For the cook"}},
                 "required": ["lines"], "additionalProperties": false}""").toString());
    }

    @Test
    void bindsArgumentsAndContextAndLeavesOutWhatIsAbsent() throws Exception {
        Invocation call = only(new Shop()).binder().bind(json("""
                {"lines": [{"product_name": "a", "count": 2, "size": "extra_large"}, {"product_name": "b", "count": 1}],
                 "deliver_on": "2030-01-02", "note": null}"""), CONTEXT);

        assertThat(ToolJson.MAPPER.writeValueAsString(
                        ((Invocation.Blocking) call).work().call()))
                .isEqualTo(json("""
                {"lines": [{"product_name": "a", "count": 2, "size": "extra_large"}, {"product_name": "b", "count": 1}],
                 "deliver_on": "2030-01-02", "user": "ada"}""").toString());
    }

    @Test
    void roundsNoNumber() {
        ServedTool tool = only(new Numbers());
        Invocation call = tool.binder().bind(json("""
                {"whole": 123456789012345678901234567890, "parts": {"aB": [0.10, 1.00000000000000000001]}}"""), CONTEXT);

        assertThat(tool.name()).isEqualTo("math.echo");
        assertThat(ToolJson.MAPPER
                        .valueToTree(
                                ((Invocation.Async) call).work().get().await().indefinitely())
                        .toString())
                .isEqualTo("[123456789012345678901234567890,{\"aB\":[0.10,1.00000000000000000001]}]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {}                                                        | The argument 'lines' is required.
            {"lines": [], "tip": 1}                                   | There is no argument 'tip'. The arguments are [lines, deliver_on, note].
            {"lines": [], "deliver_on": "soon"}                       | 'deliver_on'
            {"lines": [{"product_name": "a", "count": 99999999999}]}  | 'lines[0].count'
            {"lines": [{"product_name": "a", "count": 1, "hot": 1}]}  | 'lines[0].hot'
            {"lines": [{"product_name": "anchovy", "count": 1}]}      | No anchovies.
            """)
    void refusesArgumentsInWordsForTheModel(String arguments, String message) {
        assertThatThrownBy(() -> only(new Shop()).binder().bind(json(arguments), CONTEXT))
                .isInstanceOf(ToolException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("java.");
    }

    public record Tree(List<Tree> children) {}

    public static class Recursive {
        @Tool(description = "")
        public void plant(Tree tree) {}
    }

    public static class Unsupported {
        @Tool(description = "")
        public void open(File file) {}
    }

    public static class Deferred {
        @Tool(description = "")
        public CompletableFuture<String> later() {
            return new CompletableFuture<>();
        }
    }

    public static class Forged {
        @Tool(description = "")
        public void act(Optional<CallContext> call) {}
    }

    @Test
    void namesTheMethodThatCannotBeATool() {
        assertThatThrownBy(() -> only(new Forged())).hasMessageContaining("would write the CallContext in 'call'");
        assertThatThrownBy(() -> only(new Recursive()))
                .hasMessageStartingWith("Recursive.plant cannot be a tool: Tree contains itself");
        assertThatThrownBy(() -> only(new Unsupported()))
                .hasMessageStartingWith("Unsupported.open cannot be a tool: 'file' cannot be a java.io.File");
        assertThatThrownBy(() -> only(new Deferred())).hasMessageContaining("or a Uni of it");
    }

    public static class Baskets {
        @Tool(description = "")
        public void fill(@Param(value = "Ids", maxItems = 2, maxLength = 9) Map<String, List<String>> baskets) {}
    }

    @Test
    void boundsAMapsSizeAndItsInnermostElements() {
        assertThat(only(new Baskets()).parameters().at("/properties/baskets")).isEqualTo(json("""
                {"type": "object", "maxProperties": 2, "description": "Ids",
                 "additionalProperties": {"type": "array", "items": {"type": "string", "maxLength": 9}}}"""));
    }

    public static class MaxOnText {
        @Tool(description = "")
        public void find(@Param(value = "", max = 9) String query) {}
    }

    public static class LengthOnRecords {
        @Tool(description = "")
        public void order(@Param(value = "", maxLength = 9) List<Line> lines) {}
    }

    public static class ItemsOnNumber {
        @Tool(description = "")
        public void list(@Param(value = "", maxItems = 9) int limit) {}
    }

    @Test
    void refusesABoundThatWouldCheckNothing() {
        assertThatThrownBy(() -> only(new MaxOnText())).hasMessageContainingAll("'query'", "only numbers");
        assertThatThrownBy(() -> only(new LengthOnRecords())).hasMessageContainingAll("'lines'", "only text");
        assertThatThrownBy(() -> only(new ItemsOnNumber())).hasMessageContainingAll("'limit'", "only lists and maps");
    }

    public record Card(@jakarta.annotation.Nullable String text) {}

    public static class Gifts {
        @Tool(description = "")
        public void wrap(@jakarta.annotation.Nullable Card card) {}
    }

    @Test
    void takesJakartasNullableToo() {
        assertThat(only(new Gifts()).parameters().findValues("required")).isEmpty();
    }

    private static ServedTool only(Object bean) {
        return ToolMethod.allOf(bean.getClass(), bean).get(0);
    }

    private static ObjectNode json(String text) {
        return Json.restore(text, ObjectNode.class);
    }
}
