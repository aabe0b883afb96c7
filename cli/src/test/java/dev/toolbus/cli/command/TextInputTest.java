package dev.toolbus.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextInputTest {
    private static final String TEXT = "agents:\r\n  a: {description: Kraków}";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void unicodeIsReadWithOrWithoutItsMark(String charset) throws IOException {
        assertThat(read(TEXT, charset)).isEqualTo(TEXT);
        assertThat(read("\uFEFF" + TEXT, charset)).isEqualTo(TEXT);
    }

    @Test
    void aLegacyCodePageIsRefusedAtItsLine() {
        assertThatThrownBy(() -> read(TEXT, "windows-1250")).hasMessageStartingWith("f, line 2, is not UTF-8");
    }

    private static String read(String text, String charset) throws IOException {
        return TextInput.read("f", new ByteArrayInputStream(text.getBytes(Charset.forName(charset))));
    }
}
