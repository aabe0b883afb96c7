package dev.toolbus.agent.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProviderErrorsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            429 ¦ {"error": {"message": "Slow down"}}                                  ¦ PASSING  ¦ Slow down
            429 ¦ {"error": {"message": "Pay up", "code": "insufficient_quota"}}       ¦ QUOTA    ¦ Pay up
            429 ¦ {"error": {"message": "Limit on tokens per day"}}                    ¦ QUOTA    ¦ Limit on tokens per day
            402 ¦ {"error": "No funds"}                                                ¦ QUOTA    ¦ No funds
            401 ¦ {"detail": "Who?"}                                                   ¦ BAD_KEY  ¦ Who?
            400 ¦ [{"error": {"message": "API key not valid"}}]                        ¦ BAD_KEY  ¦ API key not valid
            400 ¦ {"error": {"message": "Big", "code": "context_length_exceeded"}}     ¦ OVERFLOW ¦ Big
            429 ¦ {"error": {"message": "Request too large for gpt on tokens per min"}} ¦ OVERFLOW ¦ Request too large for gpt on tokens per min
            400 ¦ {"error": {"message": "Your credit balance is too low"}}             ¦ QUOTA    ¦ Your credit balance is too low
            400 ¦ {"error": {"message": "No field named daily"}}            ¦ REFUSED  ¦ No field named daily
            400 ¦ {"error": {"message": "Unread", "code": "output_parse_failed"}}      ¦ PASSING  ¦ Unread
            400 ¦ {"error": {"message": "Filtered", "code": "content_filter"}}         ¦ FILTERED ¦ Filtered
            529 ¦ {"error": {"message": "Overloaded", "type": "overloaded_error"}}     ¦ PASSING  ¦ Overloaded
            413 ¦ Too large                                                            ¦ OVERFLOW ¦ Too large
            500 ¦ {"error": {"message": "tools param requires --jinja flag"}}          ¦ REFUSED  ¦ tools param requires --jinja flag
            500 ¦ {"error": "error parsing tool call: x"}                              ¦ BAD_CALL ¦ error parsing tool call: x
            502 ¦ <p style="a{b}">Bad gateway</p>                                      ¦ PASSING  ¦ <p style="a{b}">Bad gateway</p>
            400 ¦ {"error": {"message": "Upstream:", "metadata": {"raw": "no image"}}} ¦ REFUSED  ¦ Upstream: no image
            """)
    void sortsAndQuotes(int status, String body, Fault.Kind kind, String words) {
        assertThat(ProviderErrors.of(status, body)).isEqualTo(new Fault(kind, "answered " + status + ": " + words));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            250 ¦ 9                             ¦ PT0.25S
                ¦ 1.5                           ¦ PT1.5S
                ¦ Thu, 01 Jan 1970 00:01:07 GMT ¦ PT7S
                ¦ Thu, 01 Jan 1970 00:00:07 GMT ¦ PT0S
            -1  ¦ soon                          ¦
            """)
    void readsTheWaitFromHeaders(String millis, String after, Duration expected) {
        assertThat(RetryAfter.inHeaders(millis, after, Instant.ofEpochSecond(60)))
                .isEqualTo(expected);
    }

    @Test
    void readsGeminisWaitFromTheBody() {
        Fault fault = ProviderErrors.of(429, "[{\"error\": {\"details\": [{\"retryDelay\": \"2.5s\"}]}}]");

        assertThat(fault.retryAfter()).isEqualTo(Duration.ofMillis(2500));
    }
}
