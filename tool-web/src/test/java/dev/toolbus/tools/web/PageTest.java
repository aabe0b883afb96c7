package dev.toolbus.tools.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageTest {
    @Test
    void keepsWhatAReaderSees() throws IOException {
        Page page = page("text/html", null, """
                <title> Our  team </title><style>p {}</style><nav>Home</nav><script>go()</script>
                <h1>People</h1> <p>Ada <b>King</b> &amp; co.<br>London</p><p hidden>Unseen</p>
                <ul><li><p>One</p></li><li>Two</ul>
                <table><tr><th>Name</th> <th>Job</th><tr><td>Ada<td>Analyst</table><pre>a
                  b</pre>
                """.getBytes(UTF_8));
        assertThat(page.title()).isEqualTo("Our team");
        assertThat(page.text())
                .isEqualTo("People\nAda King & co.\nLondon\n- One\n- Two\nName | Job\nAda | Analyst\na\n  b");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ISO-8859-2     | ISO-8859-2 | <meta charset=utf-8>                                               | Łódź
            windows-1250   |            | <meta http-equiv=Content-Type content="a; charset=windows-1250">   | Łódź
            windows-1252   | ISO-8859-1 | <p>                                                                | “5 €”
            windows-1252   |            | <p>                                                                | café
            UTF-8          |            | <meta charset=nonsense>                                            | Łódź
            x-UTF-16LE-BOM | UTF-8      | <p>                                                                | Łódź
            """)
    void decodesAsABrowserDoes(String actual, String header, String markup, String text) throws IOException {
        byte[] body = (markup + text).getBytes(Charset.forName(actual));
        assertThat(page("text/html", header, body).text()).isEqualTo(text);
    }

    @Test
    void leavesPlainTextAlone() throws IOException {
        assertThat(page("text/plain", null, "a <b>\n  c".getBytes(UTF_8)).text())
                .isEqualTo("a <b>\n  c");
    }

    @Test
    void survivesDeepNesting() throws IOException {
        assertThat(page("text/html", null, ("<div>".repeat(20_000) + "deep").getBytes(UTF_8))
                        .text())
                .isEqualTo("deep");
    }

    private static Page page(String type, String charset, byte[] body) throws IOException {
        Charset named = charset == null ? null : Charset.forName(charset);
        return Page.of(new Download(URI.create("https://example.com/"), type, named, body, false), 0);
    }
}
