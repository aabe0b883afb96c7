package dev.toolbus.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import org.junit.jupiter.api.Test;

class ExcerptTest {
    @Test
    void partsJoinUpWithoutSplittingACharacter() throws IOException {
        String start = "a".repeat(Excerpt.MAX_CHARS - 1);
        Excerpt first = Excerpt.read(new StringReader(start + "🍕!"), 0);
        assertThat(first.text()).isEqualTo(start);
        assertThat(Excerpt.read(new StringReader(start + "🍕!"), first.nextOffset()))
                .isEqualTo(new Excerpt("🍕!", null));
    }

    @Test
    void aTextThatJustFitsHasNoNextPart() throws IOException {
        assertThat(Excerpt.read(new StringReader("a".repeat(Excerpt.MAX_CHARS)), 0)
                        .nextOffset())
                .isNull();
    }
}
