package dev.toolbus.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void dropsTheByteOrderMark(String charset) throws IOException {
        assertThat(read("\uFEFFKraków 🍕".getBytes(Charset.forName(charset)))).isEqualTo("Kraków 🍕");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            UTF-8        | Zażółć gęślą jaźń
            UTF-16LE     | No mark in Kraków
            UTF-16BE     | No mark in Kraków
            windows-1252 | café
            windows-1252 | Le café est prêt – “merci”, 5 €.
            windows-1252 | ¿Cuánto cuesta el m³ de leña?
            windows-1252 | Vi har købt en rød cykel til børnene, og den er meget god.
            windows-1250 | 7,Wooden toy with the name Układanka świąteczna,9.50
            windows-1250 | Objednávka byla přijata a bude připravena za půl hodiny. Děkujeme, že jste s námi.
            windows-1251 | 7,Wooden toy with the name Деревянная игрушка для детей,9.50
            GBK          | 7,Wooden toy with the name 这是一个很好的儿童木制玩具火车,9.50
            windows-1252 | Pokémon™ cards – 5 € each
            windows-1252 | Die Größe der Äpfel ist für uns schön und wichtig.
            windows-1250 | Zamówienie zostało przyjęte i będzie gotowe za pół godziny. Dziękujemy, że są Państwo z nami.
            ISO-8859-2   | Zamówienie zostało przyjęte i będzie gotowe za pół godziny. Dziękujemy, że są Państwo z nami.
            windows-1251 | Заказ принят и будет готов через полчаса. Спасибо, что вы выбрали нашу пиццерию.
            Shift_JIS    | ご注文を承りました。三十分ほどでお届けいたしますので、しばらくお待ちください。
            """)
    void readsUnmarkedText(String charset, String text) throws IOException {
        assertThat(read(text.getBytes(Charset.forName(charset)))).isEqualTo(text);
    }

    @Test
    void looksPastALongRunOfAscii() throws IOException {
        String text = "plain line\n".repeat(30_000) + "café";
        assertThat(read(text.getBytes(Charset.forName("windows-1252")))).endsWith("café");
    }

    @Test
    void oneDamagedByteLeavesUtf8AsItIs() throws IOException {
        byte[] bytes = "x Zażółć gęślą".getBytes(UTF_8);
        bytes[0] = (byte) 0xff;
        assertThat(read(bytes)).isEqualTo("\uFFFD Zażółć gęślą");
    }

    @Test
    void binaryHasNoEncoding() throws IOException {
        byte[] noise = new byte[2000];
        new Random(1).nextBytes(noise);
        for (byte[] bytes : new byte[][] {noise, new byte[100], {1, 0, 2, 0, 3, 0}, "%PDF-1.7".getBytes(UTF_8)}) {
            assertThat(Encoding.detect(new ByteArrayInputStream(bytes))).isEmpty();
        }
    }

    @Test
    void anEmptyFileIsText() throws IOException {
        assertThat(read(new byte[0])).isEmpty();
    }

    private static String read(byte[] bytes) throws IOException {
        StringWriter text = new StringWriter();
        Encoding encoding = Encoding.detect(new ByteArrayInputStream(bytes)).orElseThrow();
        encoding.open(new ByteArrayInputStream(bytes)).transferTo(text);
        return text.toString();
    }
}
