package dev.toolbus.agent.api.rest;

import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Where a person finds the console: at the configured address, or else where the request being served was sent. */
@Singleton
public class ConsoleLinks {
    public record Console(String url) {
        public String linkTo(UUID run) {
            return url + "/#/runs/" + run;
        }
    }

    private final CurrentVertxRequest current;
    private final Optional<String> configured;

    ConsoleLinks(CurrentVertxRequest current, @ConfigProperty(name = "toolbus.public-url") Optional<String> url) {
        this.current = current;
        this.configured = url.map(written -> written.replaceFirst("/$", ""));
    }

    public Console console() {
        return new Console(configured.orElseGet(this::requested));
    }

    private String requested() {
        HttpServerRequest request = current.getCurrent().request();
        HostAndPort host = request.authority();
        return host == null ? "" : request.scheme() + "://" + host.host() + (host.port() < 0 ? "" : ":" + host.port());
    }
}
