package dev.toolbus.tools.web;

import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Words;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import javax.net.ssl.SSLException;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.cookie.BasicCookieStore;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.util.Timeout;

/** Downloads a page within a time and a size, from allowed addresses only. */
final class Fetcher implements Closeable {
    /** Counted after decompression. */
    static final int MAX_BYTES = 2 << 20;

    private static final int MAX_REDIRECTS = 10;
    private static final int MAX_CONNECTIONS = 256;

    private final CloseableHttpClient client;
    private final Duration timeout;

    Fetcher(Predicate<InetAddress> allowed, Duration timeout) {
        this.timeout = timeout;
        Http1Config headers = Http1Config.custom()
                .setMaxHeaderCount(200)
                .setMaxLineLength(32 * 1024)
                .build();
        this.client = HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDnsResolver(new GuardedResolver(allowed))
                        .setConnectionFactory(ManagedHttpClientConnectionFactory.builder()
                                .http1Config(headers)
                                .build())
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(Timeout.of(timeout))
                                .setSocketTimeout(Timeout.of(timeout))
                                .build())
                        .setMaxConnTotal(MAX_CONNECTIONS)
                        .setMaxConnPerRoute(MAX_CONNECTIONS)
                        .build())
                .setConnectionReuseStrategy((request, response, context) -> false)
                .setUserAgent("Mozilla/5.0 (compatible; Toolbus)")
                .disableRedirectHandling()
                .disableAutomaticRetries()
                .build();
    }

    Download fetch(URI start) {
        long deadline = System.nanoTime() + timeout.toNanos();
        // Cookies last for one page's redirects and never reach another caller.
        HttpClientContext context = HttpClientContext.create();
        context.setCookieStore(new BasicCookieStore());
        URI url = start;
        for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
            HttpGet request = new HttpGet(url);
            request.setHeader("Accept", "text/html, application/xhtml+xml, text/*;q=0.9, */*;q=0.1");
            CompletableFuture<Void> watchdog = CompletableFuture.runAsync(
                    request::cancel,
                    CompletableFuture.delayedExecutor(deadline - System.nanoTime(), TimeUnit.NANOSECONDS));
            try {
                ClassicHttpResponse response = client.executeOpen(null, request, context);
                Header location = response.getFirstHeader("Location");
                if (response.getCode() / 100 != 3 || location == null) {
                    return read(url, response);
                }
                url = Urls.follow(url, location.getValue());
            } catch (IOException | IllegalStateException e) {
                throw explain(url, e, System.nanoTime() - deadline >= 0);
            } finally {
                watchdog.cancel(false);
                // Drops the connection. Closing the response would first read it to its end, however far that is.
                request.cancel();
            }
        }
        throw new ToolException("%s redirects more than %d times. Try another page."
                .formatted(Words.quote(start.toString()), MAX_REDIRECTS));
    }

    @Override
    public void close() throws IOException {
        client.close();
    }

    private static Download read(URI url, ClassicHttpResponse response) throws IOException {
        int status = response.getCode();
        HttpEntity entity = response.getEntity();
        if (status / 100 != 2 || entity == null) {
            String remedy = status == 404 ? "Check the address." : "Try another page, or tell the user.";
            throw new ToolException(
                    "%s answered HTTP %d and no page. %s".formatted(Words.quote(url.toString()), status, remedy));
        }
        ContentType declared = ContentType.parseLenient(entity.getContentType());
        ContentType type = declared == null ? ContentType.create("text/html") : declared;
        String mediaType = type.getMimeType().toLowerCase(Locale.ROOT);
        if (!mediaType.matches("text/.*|application/(.*\\+)?(json|xml)")) {
            throw new ToolException("%s is %s, not a page. Only HTML and text can be read."
                    .formatted(Words.quote(url.toString()), Words.quote(mediaType)));
        }
        InputStream body = entity.getContent();
        return new Download(url, mediaType, type.getCharset(), body.readNBytes(MAX_BYTES), body.read() >= 0);
    }

    private ToolException explain(URI url, Exception cause, boolean late) {
        String problem;
        if (cause instanceof GuardedResolver.Refused) {
            problem = "is a private or local address, which this tool does not read. Give a public page."
                    + " (An operator can allow it with WEB_ALLOW_PRIVATE=true.)";
        } else if (cause instanceof UnknownHostException) {
            problem = "was not found: the name is wrong or there is no network. Check the address.";
        } else if (late) {
            problem = "did not send the page within %d s. Try another page.".formatted(timeout.toSeconds());
        } else if (cause instanceof SSLException) {
            problem = "has no valid certificate or secure connection. Try another page.";
        } else {
            problem = "cannot be reached, or broke off. Check the address, or try again later.";
        }
        return new ToolException(Words.quote(url.getAuthority()) + " " + problem, cause);
    }
}
