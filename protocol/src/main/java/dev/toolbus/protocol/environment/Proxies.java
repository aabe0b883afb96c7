package dev.toolbus.protocol.environment;

import io.vertx.core.net.ProxyOptions;
import io.vertx.core.net.ProxyType;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Chooses a proxy as curl does, by {@code HTTPS_PROXY}, {@code HTTP_PROXY} and {@code NO_PROXY}, or else as the JVM does. */
public final class Proxies {
    private static final Logger LOG = Logger.getLogger(Proxies.class);
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(?:\\.\\d+){3}|\\[?::1]?");

    private final UnaryOperator<@Nullable String> environment;

    public Proxies(UnaryOperator<@Nullable String> environment) {
        this.environment = environment;
    }

    /** Null for a direct connection. */
    public @Nullable ProxyOptions to(URI url) {
        boolean secure = "https".equalsIgnoreCase(url.getScheme());
        int port = url.getPort() >= 0 ? url.getPort() : secure ? 443 : 80;
        return url.getHost() == null ? null : between(secure, url.getHost(), port);
    }

    /** Null for a direct connection. */
    public @Nullable ProxyOptions between(boolean secure, String hostName, int port) {
        String host = hostName.toLowerCase(Locale.ROOT);
        if (LOOPBACK.matcher(host).matches() || isExempt(host, port)) {
            return null;
        }
        String scheme = secure ? "https" : "http";
        String proxy = variable(scheme + "_proxy");
        try {
            return proxy.isEmpty() ? ofJvm(URI.create(scheme + "://" + host)) : parse(proxy);
        } catch (IllegalArgumentException e) {
            // Neither the value nor the exception is logged: they may hold a password.
            LOG.warnf("No proxy is used for %s: %s_proxy must look like http://host:port", host, scheme);
            return null;
        }
    }

    private boolean isExempt(String host, int port) {
        return Arrays.stream(variable("no_proxy").toLowerCase(Locale.ROOT).split("[,\\s]+"))
                .map(entry -> entry.replaceFirst("^\\*?\\.", "").replaceFirst(":" + port + "$", ""))
                .anyMatch(entry -> entry.equals("*") || host.equals(entry) || host.endsWith("." + entry));
    }

    private static ProxyOptions parse(String address) {
        URI uri = URI.create(address.contains("://") ? address : "http://" + address);
        if (uri.getHost() == null) {
            throw new IllegalArgumentException();
        }
        boolean socks = uri.getScheme().startsWith("socks");
        ProxyOptions proxy = new ProxyOptions()
                .setType(socks ? ProxyType.SOCKS5 : ProxyType.HTTP)
                .setHost(uri.getHost())
                .setPort(uri.getPort() >= 0 ? uri.getPort() : socks ? 1080 : 80);
        if (uri.getUserInfo() != null) {
            String[] credentials = uri.getUserInfo().split(":", 2);
            proxy.setUsername(credentials[0]).setPassword(credentials.length > 1 ? credentials[1] : "");
        }
        return proxy;
    }

    private static @Nullable ProxyOptions ofJvm(URI target) {
        Proxy proxy = target.getHost() == null
                ? Proxy.NO_PROXY
                : ProxySelector.getDefault().select(target).get(0);
        if (!(proxy.address() instanceof InetSocketAddress address)) {
            return null;
        }
        return new ProxyOptions()
                .setType(proxy.type() == Proxy.Type.SOCKS ? ProxyType.SOCKS5 : ProxyType.HTTP)
                .setHost(address.getHostString())
                .setPort(address.getPort());
    }

    private String variable(String name) {
        String value = environment.apply(name);
        value = value == null ? environment.apply(name.toUpperCase(Locale.ROOT)) : value;
        return value == null ? "" : value.strip();
    }
}
