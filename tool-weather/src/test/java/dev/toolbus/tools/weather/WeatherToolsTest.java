package dev.toolbus.tools.weather;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.toolbus.sdk.ToolException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeatherToolsTest {
    private static final Duration WAIT = Duration.ofSeconds(60);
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
    private HttpServer server;
    private WeatherTools tools;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/v1", exchange -> {
            String query = URLDecoder.decode(exchange.getRequestURI().getRawQuery(), UTF_8);
            requests.add(query);
            String places = PLACES.get(query.replaceFirst(".*name=", ""));
            boolean search = exchange.getRequestURI().getPath().equals("/v1/search");
            String body = !search ? forecast : places == null ? "{}" : "{\"results\":[" + places + "]}";
            exchange.sendResponseHeaders(search ? 200 : status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        Optional<URI> url =
                Optional.of(URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/"));
        tools = new WeatherTools(new OpenMeteo(new Settings(url, url, Optional.of("s3cret"), WAIT, WAIT)));
    }

    @AfterEach
    void stop() {
        server.stop(0);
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
        server.stop(0);
        assertThatThrownBy(() -> current("Dublin"))
                .isInstanceOf(ToolException.class)
                .hasMessageContaining("cannot be reached");
    }

    private Conditions current(String location) {
        return tools.getCurrentWeather(location, Optional.empty()).await().atMost(WAIT);
    }
}
