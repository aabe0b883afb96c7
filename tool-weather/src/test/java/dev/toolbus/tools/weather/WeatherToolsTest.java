package dev.toolbus.tools.weather;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolbus.sdk.ToolException;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jboss.resteasy.reactive.RestResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

class WeatherToolsTest {
    private static final Duration WAIT = Duration.ofSeconds(60);
    private static final int NO_NETWORK = 0;
    private static final Map<String, String> PLACES = Map.of("Dublin", """
            {"name":"Dublin","latitude":53.3,"longitude":-6.2,"country":"Ireland","country_code":"IE","admin1":"Leinster"},
            {"name":"Dublin","latitude":40.1,"longitude":-83.1,"country":"United States","country_code":"US","admin1":"Ohio"},
            {"name":"Dublin","latitude":37.7,"longitude":-121.9,"country":"United States","country_code":"US","admin1":"California"}
            """, "Kraków, PL", """
            {"name":"Krakow","latitude":50.1,"longitude":19.9,"country":"Poland","admin1":"Lesser Poland"}
            """, "Null Island", """
            {"name":"Null Island"}
            """);

    private record Settings(
            Optional<URI> geocodingUrl,
            Optional<URI> forecastUrl,
            Optional<String> apiKey,
            Duration cacheTime,
            Duration timeout)
            implements WeatherConfig {}

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private volatile int status = 200;
    private volatile String forecast = """
            {"current":{"time":"2026-03-01T09:15","temperature_2m":7.5,"weather_code":61,"wind_speed_10m":null},
             "daily":{"time":["2026-03-01","2026-03-02"],"weather_code":[0,null],"temperature_2m_max":[9.5,null]}}
            """;
    private final OpenMeteo openMeteo = new OpenMeteo(
            new Settings(Optional.empty(), Optional.empty(), Optional.of("s3cret"), WAIT, WAIT),
            new OpenMeteoClient(new Played(), new Played(), WAIT));
    private final WeatherTools tools = new WeatherTools(openMeteo);

    /** What goes over the wire, and the fault tolerance, are tested end to end. */
    private final class Played implements OpenMeteoApi {
        @Override
        public Uni<RestResponse<byte[]>> search(Map<String, String> query) {
            String places = PLACES.get(query.get("name"));
            return reply(query, 200, places == null ? "{}" : "{\"results\":[" + places + "]}");
        }

        @Override
        public Uni<RestResponse<byte[]>> forecast(Map<String, String> query) {
            return reply(query, status, forecast);
        }

        private Uni<RestResponse<byte[]>> reply(Map<String, String> query, int code, String body) {
            requests.add(query.toString());
            return code == NO_NETWORK
                    ? Uni.createFrom().failure(new IOException("GET " + query))
                    : Uni.createFrom()
                            .item(RestResponse.ResponseBuilder.<byte[]>create(code)
                                    .entity(body == null ? null : body.getBytes(UTF_8))
                                    .build());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Dublin                 | Leinster
            Dublin, Ireland        | Leinster
            Dublin, CA             | California
            Dublin, U.S.A.         | Ohio
            Dublin, California, US | California
            Dublin OH              | Ohio
            Dublin United States   | Ohio
            Kraków, PL             | Lesser Poland
            """)
    void resolvesThePlace(String location, String region) {
        assertThat(current(location).place().region()).isEqualTo(region);
    }

    @Test
    void reportsOnlyWhatOpenMeteoSaid() {
        Conditions now = current("Null Island");
        assertThat(now.temperature()).hasToString("7.5");
        assertThat(now.conditions()).isEqualTo("light rain");
        assertThat(now.windKmh()).isNull();
        assertThat(requests.get(1)).contains("latitude=0.00000", "temperature_unit=celsius", "apikey=s3cret");
    }

    @Test
    void aDayWithoutACodeIsNotClear() {
        Forecast days = tools.getForecast("Dublin", Optional.of(2), Optional.of(Unit.FAHRENHEIT))
                .await()
                .atMost(WAIT);
        assertThat(days.days()).extracting(Forecast.Day::conditions).containsExactly("clear", null);
        assertThat(requests.get(1)).contains("forecast_days=2", "temperature_unit=fahrenheit");
    }

    @Test
    void asksOnceWhileTheAnswerIsFresh() {
        assertThat(current("Dublin")).isEqualTo(current("Dublin"));
        assertThat(requests).hasSize(2);
    }

    @Test
    void neverSettlesForAnotherCountry() {
        assertThatThrownBy(() -> current("Dublin, France")).hasMessageContaining("Dublin, Ohio, United States");
        assertThatThrownBy(() -> current("Xyzzy")).hasMessageContaining("No place called \"Xyzzy\"");
        assertThatThrownBy(() -> current(" , ")).hasMessageContaining("not a place name");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            429 | {"reason":"Daily limit exceeded"}         | quota is used up   | false
            429 | {"reason":"Too many concurrent requests"} | overloaded         | true
            503 | <html>                                    | overloaded         | true
            502 |                                           | overloaded         | true
            400 | {"reason":"Bad key s3cret"}               | Bad key …          | false
            200 | <html>                                    | not the expected   | false
            200 | {"current":{"temperature_2m":null}}       | no current weather | false
            """)
    void explainsAFailure(int code, String body, String message, boolean retryable) {
        status = code;
        forecast = body;
        assertThatThrownBy(() -> current("Dublin"))
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        ToolException.class, e -> assertThat(e.isRetryable()).isEqualTo(retryable));
    }

    @Test
    void aFailureIsNotCached() {
        status = 503;
        assertThatThrownBy(() -> current("Dublin")).hasMessageContaining("overloaded");
        status = 200;
        assertThat(current("Dublin").conditions()).isEqualTo("light rain");
    }

    @Test
    void saysWhenThereIsNoNetwork() {
        status = NO_NETWORK;
        assertThatThrownBy(() -> current("Dublin"))
                .isInstanceOf(ToolException.class)
                .hasMessageContaining("customer-api.open-meteo.com cannot be reached")
                .hasMessageNotContaining("s3cret")
                .hasNoCause();
    }

    @Test
    void theClassesThatCaffeinePicksAreRegisteredForANativeImage() throws ReflectiveOperationException {
        Object cache = field(field(openMeteo, "replies"), "cache");

        assertThat(OpenMeteo.class.getAnnotation(RegisterForReflection.class).classNames())
                .containsExactly(
                        cache.getClass().getName(),
                        field(cache, "nodeFactory").getClass().getName());
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = ReflectionSupport.findFields(
                        owner.getClass(), each -> each.getName().equals(name), HierarchyTraversalMode.BOTTOM_UP)
                .get(0);
        field.setAccessible(true);
        return field.get(owner);
    }

    private Conditions current(String location) {
        return tools.getCurrentWeather(location, Optional.empty()).await().atMost(WAIT);
    }
}
