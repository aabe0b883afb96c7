package dev.toolbus.tools.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UrlsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            example.com                         | https://example.com/
            example.com:8443/a                  | https://example.com:8443/a
            HTTP://Example.com/Kraków a?q=5%#top | http://example.com/Krak%C3%B3w%20a?q=5%25
            https://bücher.example/a%20b        | https://xn--bcher-kva.example/a%20b
            """)
    void readsWhatPeopleType(String typed, String url) {
        assertThat(Urls.parse(typed)).hasToString(url);
    }

    @ParameterizedTest
    @CsvSource({
        "c,https://example.com/a/c",
        "/c d,https://example.com/c%20d",
        "?page=2,https://example.com/a/b?page=2",
        "//example.org,https://example.org/"
    })
    void followsALocation(String location, String url) {
        assertThat(Urls.follow(URI.create("https://example.com/a/b"), location)).hasToString(url);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "two words",
                "file:///notes.txt",
                "mailto:a",
                "http://a:s3cret@example.com",
                "example.com:99999"
            })
    void refusesAnythingElse(String typed) {
        assertThatThrownBy(() -> Urls.parse(typed))
                .hasMessageContaining("is not a web address")
                .hasMessageNotContaining("s3cret");
    }
}
