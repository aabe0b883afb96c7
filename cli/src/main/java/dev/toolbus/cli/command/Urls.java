package dev.toolbus.cli.command;

import dev.toolbus.cli.support.Failure;
import java.net.URI;
import java.net.URISyntaxException;

final class Urls {
    private Urls() {}

    /** The URL without a final slash, if it is one that HTTP can reach. */
    static String http(String setting, String url) {
        if (!isHttp(url)) {
            throw new Failure(
                    "%s '%s' is not a URL. Write it like http://localhost:8080.",
                    setting, url.replaceFirst("[^/]*@", "…@"));
        }
        return url.replaceAll("/+$", "");
    }

    private static boolean isHttp(String url) {
        try {
            return url.matches("https?://.+") && new URI(url).getRawAuthority() != null;
        } catch (URISyntaxException malformed) {
            return false;
        }
    }
}
