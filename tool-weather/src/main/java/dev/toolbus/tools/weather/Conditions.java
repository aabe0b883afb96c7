package dev.toolbus.tools.weather;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.sdk.ToolException;
import org.jspecify.annotations.Nullable;

/** A value that Open-Meteo does not have is left out. */
public record Conditions(
        Place place,
        @Nullable String localTime,
        Number temperature,
        @Nullable Number feelsLike,
        Unit unit,
        @Nullable String conditions,
        @Nullable Number humidityPercent,
        @Nullable Number precipitationMm,
        @Nullable Number windKmh,
        String attribution) {

    static final String VARIABLES =
            "temperature_2m,apparent_temperature,weather_code,relative_humidity_2m,precipitation,wind_speed_10m";

    static Conditions of(Place place, Unit unit, JsonNode reply) {
        JsonNode now = reply.path("current");
        if (!now.path("temperature_2m").isNumber()) {
            throw new ToolException(
                    "Open-Meteo has no current weather for %s. Tell the user so.".formatted(place.label()));
        }
        return new Conditions(
                place,
                now.path("time").textValue(),
                now.path("temperature_2m").numberValue(),
                now.path("apparent_temperature").numberValue(),
                unit,
                WeatherCodes.describe(now.path("weather_code")),
                now.path("relative_humidity_2m").numberValue(),
                now.path("precipitation").numberValue(),
                now.path("wind_speed_10m").numberValue(),
                OpenMeteo.ATTRIBUTION);
    }
}
