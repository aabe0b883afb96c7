package dev.toolbus.agent.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolbus.agent.engine.results.ToolReply;
import dev.toolbus.agent.validation.Refusal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultReaderTest {
    private static final String ADDRESS = "\"run_id\": \"r\", \"tool_call_id\": \"c\", \"reply_token\": \"t\"";

    static Stream<Arguments> outputsThatAreNotAccepted() {
        return Stream.of(
                Arguments.of("9".repeat(1001), "1000 digits"),
                Arguments.of("9".repeat(999) + "e1", "1002 digits"),
                Arguments.of("1e99999999999", "out of range"),
                Arguments.of("123e2147483647", "exponent"),
                Arguments.of("{\"" + "k".repeat(50_001) + "\": 1}", "50000 bytes"),
                Arguments.of("[".repeat(201) + "]".repeat(201), "200 deep"),
                Arguments.of("[".repeat(5000) + "]".repeat(5000), "200 deep"),
                Arguments.of("[NaN, -Infinity]", "not valid UTF-8 JSON"),
                Arguments.of("\"two\nlines\"", "not valid UTF-8 JSON"),
                Arguments.of("\"" + "x".repeat(1 << 20) + "\"", "1 MiB"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("outputsThatAreNotAccepted")
    void aResultThatNamesItsCallFailsItWithTheCause(String output, String cause) {
        for (String record : List.of(
                "{%s, \"output\": %s}".formatted(ADDRESS, output), "{\"output\": %s, %s}".formatted(output, ADDRESS))) {
            ResultReader.Result result = read(record);

            assertThat(List.of(result.runId(), result.reply().callId(), result.replyToken()))
                    .containsExactly("r", "c", "t");
            assertThat(result.reply()).isInstanceOfSatisfying(ToolReply.Failure.class, failure -> {
                assertThat(failure.message()).startsWith("The tool ran").contains(cause);
                assertThat(failure.retryable()).isFalse();
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"{%s}", "{%s, \"output\": [1, 2"})
    void aMalformedResultIsAlsoShownToItsAuthor(String record) {
        ResultReader.Result result = read(record.formatted(ADDRESS));

        assertThat(result.reply()).isInstanceOf(ToolReply.Failure.class);
        assertThat(result.malformed()).isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[1]", "{not json", "{\"run_id\": \"r\", \"output\": 1}"})
    void oneThatNamesNoCallIsRefused(String record) {
        assertThatThrownBy(() -> read(record)).isInstanceOf(Refusal.class);
    }

    @Test
    void aLargeOutputStaysTextWithItsNumbersAsTheyWere() {
        String output = "[1.10,12345678901234567890123,\"" + "x".repeat(ResultReader.SMALL_BYTES) + "\"]";

        assertThat(read("{%s, \"output\": %s}".formatted(ADDRESS, output.replace(",", " , ")))
                        .reply())
                .isEqualTo(new ToolReply.LargeOutput("c", output));
    }

    private static ResultReader.Result read(String record) {
        return ResultReader.read(record.getBytes(StandardCharsets.UTF_8));
    }
}
