package dev.toolbus.tools.weather;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.toolbus.protocol.environment.Proxies;
import io.quarkus.rest.client.reactive.QuarkusRestClientBuilder;
import io.smallrye.mutiny.TimeoutException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.faulttolerance.CircuitBreaker;
import org.eclipse.microprofile.faulttolerance.Retry;
import org.eclipse.microprofile.faulttolerance.exceptions.CircuitBreakerOpenException;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.client.api.QuarkusRestClientProperties;

/**
 * Sends requests to Open-Meteo's two hosts, and fails only if no reply comes. A request whose connection breaks, as an
 * idle one may, is sent once more. A host that keeps failing is left alone for a while, so that calls do not each wait
 * for it. An overloaded one is not retried here: the orchestrator does that, with backoff.
 */
@Singleton
@Retry(
        maxRetries = 1,
        abortOn = {TimeoutException.class, CircuitBreakerOpenException.class})
@CircuitBreaker(requestVolumeThreshold = 20, failureRatio = 0.75, delay = 5000)
class OpenMeteoClient {
    /** As many as the calls that an instance runs at once by default. */
    private static final int CONNECTIONS = 64;

    private final OpenMeteoApi geocoding;
    private final OpenMeteoApi forecasts;
    private final Duration timeout;

    @Inject
    OpenMeteoClient(WeatherConfig config) {
        this(
                restClient(geocodingUrl(config), config.timeout()),
                restClient(forecastUrl(config), config.timeout()),
                config.timeout());
    }

    OpenMeteoClient(OpenMeteoApi geocoding, OpenMeteoApi forecasts, Duration timeout) {
        this.geocoding = geocoding;
        this.forecasts = forecasts;
        this.timeout = timeout;
    }

    Uni<RestResponse<byte[]>> search(Map<String, String> query) {
        return geocoding.search(query).ifNoItem().after(timeout).fail();
    }

    Uni<RestResponse<byte[]>> forecast(Map<String, String> query) {
        return forecasts.forecast(query).ifNoItem().after(timeout).fail();
    }

    static URI geocodingUrl(WeatherConfig config) {
        return base(config, config.geocodingUrl(), "geocoding-api");
    }

    static URI forecastUrl(WeatherConfig config) {
        return base(config, config.forecastUrl(), "api");
    }

    private static URI base(WeatherConfig config, Optional<URI> configured, String api) {
        String prefix = config.apiKey().isPresent() ? "customer-" : "";
        return URI.create(configured
                .map(url -> url.toString().replaceFirst("(/v1)?/*$", ""))
                .orElse("https://" + prefix + api + ".open-meteo.com"));
    }

    /** Built here and not injected, because the host depends on the key, and the proxy on the host. */
    private static OpenMeteoApi restClient(URI url, Duration timeout) {
        return QuarkusRestClientBuilder.newBuilder()
                .baseUri(url)
                .httpClientOptionsCustomizer(options -> options.setProxyOptions(new Proxies(System::getenv).to(url)))
                // Longer than the timeout of the whole request, which is then always the one to end it.
                .connectTimeout(2 * timeout.toMillis(), MILLISECONDS)
                .readTimeout(2 * timeout.toMillis(), MILLISECONDS)
                .property(QuarkusRestClientProperties.CONNECTION_POOL_SIZE, CONNECTIONS)
                .disableDefaultMapper(true)
                .build(OpenMeteoApi.class);
    }
}
