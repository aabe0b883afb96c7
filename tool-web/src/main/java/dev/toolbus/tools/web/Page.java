package dev.toolbus.tools.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Encoding;
import dev.toolbus.text.Excerpt;
import dev.toolbus.text.Words;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Document;
import org.jsoup.parser.Parser;
import org.jspecify.annotations.Nullable;

/**
 * A part of a page's readable text.
 *
 * @param url after redirects
 */
public record Page(
        String url,
        String title,
        @Nullable String note,
        @Nullable Long nextOffset,
        String text) {
    private static final int MAX_TITLE = 500;
    private static final Pattern DECLARED =
            Pattern.compile("(?i)<(?:meta|\\?xml)[^>]{0,200}?(?:charset|encoding)\\s*=\\s*[\"']?([a-z][\\w-]*)");

    static Page of(Download download, long offset) throws IOException {
        Reader content = encoding(download).open(download.stream());
        String url = download.url().toString();
        String title = "";
        if (download.mediaType().contains("html")) {
            Document document = Parser.htmlParser().parseInput(content, url);
            title = document.title();
            content = new StringReader(ReadableText.of(document));
        }
        Excerpt part = Excerpt.read(content, offset);
        if (offset > 0 && part.text().isEmpty()) {
            throw new ToolException("offset %d is past the end of the page. Start again at 0.".formatted(offset));
        }
        String note = download.cut()
                ? "Only the first 2 MiB of this page can be read."
                : part.text().isBlank() ? "The page has no text. It may need JavaScript, which is not run." : null;
        title = title.substring(0, Math.min(title.length(), MAX_TITLE));
        return new Page(url, title, note, part.nextOffset(), part.text());
    }

    /** As in a browser: a byte-order mark, then the header, then the page's own declaration, then a guess. */
    private static Encoding encoding(Download download) throws IOException {
        Encoding detected = Encoding.detect(download.stream())
                .orElseThrow(() -> new ToolException(
                        Words.quote(download.url().toString()) + " is binary. Only HTML and text can be read."));
        String start = new String(download.body(), 0, Math.min(download.body().length, 4096), ISO_8859_1);
        Charset named = download.charset() != null ? download.charset() : declared(start);
        if (named == null || start.matches("(?s)(ï»¿|ÿþ|þÿ).*")) {
            return detected;
        }
        boolean western = named.equals(ISO_8859_1) || named.equals(US_ASCII);
        return new Encoding(western ? Charset.forName("windows-1252") : named, false);
    }

    /** A page whose declaration could be read as ASCII is not in UTF-16, whatever it says. */
    private static @Nullable Charset declared(String start) {
        Matcher found = DECLARED.matcher(start);
        return found.find()
                        && Charset.isSupported(found.group(1))
                        && !found.group(1).matches("(?i)utf-16.*")
                ? Charset.forName(found.group(1))
                : null;
    }
}
