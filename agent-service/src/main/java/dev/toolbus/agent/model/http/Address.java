package dev.toolbus.agent.model.http;

import dev.toolbus.protocol.environment.Proxies;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import java.net.URI;
import java.util.Map;

/** Where a model's requests go. Redirects are not followed, so its key goes nowhere else. */
public final class Address {
    private final RequestOptions options;

    /** The base may end in a slash, and may have a query, as Azure's has. */
    public Address(String baseUrl, String path, Map<String, String> headers, Proxies proxies) {
        String[] parts = URI.create(baseUrl).toASCIIString().split("\\?", 2);
        String base = parts[0].replaceFirst("/*$", "");
        options = new RequestOptions()
                .setMethod(HttpMethod.POST)
                .setAbsoluteURI(base + path + (parts.length > 1 ? "?" + parts[1] : ""))
                .setFollowRedirects(false)
                .putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                .putHeader(HttpHeaders.ACCEPT, "application/json, text/event-stream")
                .putHeader(HttpHeaders.USER_AGENT, "toolbus");
        headers.forEach(options::putHeader);
        options.setProxyOptions(proxies.between(options.isSsl(), options.getHost(), options.getPort()));
    }

    /** A copy, because Vert.x adds a proxy's credentials to the headers that it is given. */
    RequestOptions options() {
        return new RequestOptions(options);
    }

    @Override
    public String toString() {
        return options.getHost() + ":" + options.getPort();
    }
}
