package dev.toolbus.tools.weather;

import static dev.toolbus.sdk.Effect.READ_ONLY;

import dev.toolbus.sdk.Param;
import dev.toolbus.sdk.Tool;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.Map;
import java.util.Optional;

@ApplicationScoped
public class WeatherTools {
    private static final String LOCATION =
            "A city, with its country or state after a comma if known: \"Dublin, Ireland\", \"San Francisco, CA\".";
    private static final String UNIT = "Temperature unit; celsius if left out.";

    private final OpenMeteo openMeteo;
    private final Geocoder geocoder;

    WeatherTools(OpenMeteo openMeteo) {
        this.openMeteo = openMeteo;
        this.geocoder = new Geocoder(openMeteo);
    }

    @Tool(
            description = "Get the weather right now in one city: temperature, conditions, humidity and wind."
                    + " Call it once for each city.",
            effect = READ_ONLY)
    public Uni<Conditions> getCurrentWeather(@Param(LOCATION) String location, @Param(UNIT) Optional<Unit> unit) {
        Unit chosen = unit.orElse(Unit.CELSIUS);
        return geocoder.find(location)
                .flatMap(place -> openMeteo
                        .forecast(place, chosen, Map.of("current", Conditions.VARIABLES))
                        .map(reply -> Conditions.of(place, chosen, reply)));
    }

    @Tool(
            description = "Get the weather forecast for one city, day by day, starting today:"
                    + " lowest and highest temperature, conditions, rain and wind.",
            effect = READ_ONLY)
    public Uni<Forecast> getForecast(
            @Param(LOCATION) String location,
            @Param(value = "How many days, counting today (2 reaches tomorrow); 7 if left out.", min = 1, max = 16)
                    Optional<Integer> days,
            @Param(UNIT) Optional<Unit> unit) {
        Unit chosen = unit.orElse(Unit.CELSIUS);
        Map<String, String> wanted =
                Map.of("daily", Forecast.VARIABLES, "forecast_days", String.valueOf(days.orElse(7)));
        return geocoder.find(location)
                .flatMap(place ->
                        openMeteo.forecast(place, chosen, wanted).map(reply -> Forecast.of(place, chosen, reply)));
    }
}
