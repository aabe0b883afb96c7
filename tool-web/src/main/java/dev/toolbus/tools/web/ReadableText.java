package dev.toolbus.tools.web;

import java.util.Set;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeFilter;

/** What a reader would see of a page, a block to a line, without its scripts, menus and hidden parts. */
final class ReadableText implements NodeFilter {
    private static final Set<String> SKIPPED =
            Set.of("script", "style", "template", "noscript", "svg", "iframe", "nav", "select", "dialog");
    private static final Set<String> CELLS = Set.of("td", "th");

    private final StringBuilder text = new StringBuilder();
    private int preformatted;

    private ReadableText() {}

    static String of(Document document) {
        ReadableText readable = new ReadableText();
        document.body().filter(readable);
        return readable.text.toString().strip();
    }

    @Override
    public FilterResult head(Node node, int depth) {
        if (node instanceof TextNode words) {
            append(preformatted > 0 ? words.getWholeText() : words.text());
        } else if (node instanceof Element element) {
            if (isSkipped(element)) {
                return FilterResult.SKIP_ENTIRELY;
            }
            open(element);
        }
        return FilterResult.CONTINUE;
    }

    @Override
    public FilterResult tail(Node node, int depth) {
        if (node instanceof Element element) {
            preformatted -= element.nameIs("pre") ? 1 : 0;
            if (isLine(element)) {
                endLine();
            }
        }
        return FilterResult.CONTINUE;
    }

    private void open(Element element) {
        preformatted += element.nameIs("pre") ? 1 : 0;
        if (isLine(element)) {
            endLine();
        }
        if (element.nameIs("li")) {
            text.append("- ");
        } else if (CELLS.contains(element.normalName()) && element.previousElementSibling() != null) {
            append(" | ");
        }
    }

    private void append(String words) {
        boolean afterSpace = text.isEmpty() || Character.isWhitespace(text.charAt(text.length() - 1));
        text.append(afterSpace && preformatted == 0 ? words.stripLeading() : words);
    }

    private void endLine() {
        int length = text.length();
        if (length >= 2 && text.charAt(length - 2) == '-' && text.charAt(length - 1) == ' ') {
            return; // A list item's first block stays beside its dash.
        }
        if (length > 0 && text.charAt(length - 1) == ' ') {
            text.setCharAt(length - 1, '\n');
        } else if (length > 0 && text.charAt(length - 1) != '\n') {
            text.append('\n');
        }
    }

    private static boolean isLine(Element element) {
        return element.nameIs("br") || (element.isBlock() && !CELLS.contains(element.normalName()));
    }

    private static boolean isSkipped(Element element) {
        return !element.nameIs("body")
                && (SKIPPED.contains(element.normalName())
                        || element.hasAttr("hidden")
                        || element.attr("role").equals("navigation")
                        || element.attr("style").replace(" ", "").contains("display:none"));
    }
}
