package dev.toolbus.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WordsTest {
    @Test
    void foldsCaseAccentsAndPunctuation() {
        assertThat(Words.fold("  POKÉMON™ kid's_cards, Łódź-Tromsø ")).isEqualTo("pokemon kids cards lodz tromso");
    }

    @Test
    void quotesOnOneShortLine() {
        assertThat(Words.quote("a\nb")).isEqualTo("\"a b\"");
        assertThat(Words.quote("x".repeat(120))).endsWith("x\"");
        assertThat(Words.quote("x".repeat(121))).endsWith("x…\"");
    }
}
