package dev.toolbus.tools.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Words;
import java.net.IDN;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads addresses as a browser's address bar does: no scheme, spaces and letters outside ASCII are all fine. */
final class Urls {
    private static final Pattern SCHEME = Pattern.compile("(?i)[a-z][a-z0-9+.-]*:(?!\\d+(?:[/?#]|$))");
    private static final Pattern HTTP =
            Pattern.compile("(?is)(https?)://(\\[[0-9a-f:.]+]|[^/?#:@\\\\]+)(:\\d{1,5})?([/?][^#]*)?(?:#.*)?");
    private static final Pattern ILLEGAL = Pattern.compile("%(?!\\p{XDigit}{2})|[^\\w%.~:/?@!$&'()*+,;=-]");

    private Urls() {}

    static URI parse(String url) {
        String text = url.strip();
        Matcher parts = HTTP.matcher(SCHEME.matcher(text).lookingAt() ? text : "https://" + text);
        if (!parts.matches()) {
            throw invalid(url);
        }
        try {
            String host = IDN.toASCII(parts.group(2)).toLowerCase(Locale.ROOT);
            String port = parts.group(3) == null ? "" : parts.group(3);
            String rest = parts.group(4) == null ? "/" : escape(parts.group(4));
            URI uri = URI.create(parts.group(1).toLowerCase(Locale.ROOT) + "://" + host + port + rest);
            if (uri.getHost() == null || uri.getRawUserInfo() != null || uri.getPort() > 65_535) {
                throw invalid(url);
            }
            return uri;
        } catch (IllegalArgumentException e) {
            throw invalid(url);
        }
    }

    /** Where a {@code Location} header leads, held to the same rules as the first address. */
    static URI follow(URI from, String location) {
        String target = location.strip().replaceFirst("(?s)#.*", "");
        if (SCHEME.matcher(target).lookingAt()) {
            return parse(target);
        }
        if (target.startsWith("//")) {
            return parse(from.getScheme() + ":" + target);
        }
        // URI.resolve follows an older RFC, by which a bare query drops the path's last part.
        String relative = target.startsWith("?") ? from.getRawPath() + target : target;
        try {
            return parse(from.resolve(escape(relative)).toString());
        } catch (IllegalArgumentException e) {
            throw invalid(location);
        }
    }

    private static String escape(String text) {
        return ILLEGAL.matcher(text)
                .replaceAll(found -> URLEncoder.encode(found.group(), UTF_8).replace("+", "%20"));
    }

    private static ToolException invalid(String url) {
        return new ToolException(Words.quote(url.replaceFirst("//[^/]*@", "//…@"))
                + " is not a web address. Give an http or https URL without a user name or password,"
                + " such as \"https://example.com/about\".");
    }
}
