package dev.toolbus.tools.weather;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.sdk.ToolException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

public record Forecast(Place place, Unit unit, List<Day> days, String attribution) {
    static final String VARIABLES = "weather_code,temperature_2m_min,temperature_2m_max,precipitation_sum,"
            + "precipitation_probability_max,wind_speed_10m_max";

    /** A value that Open-Meteo does not have, as is common on the last days, is left out. */
    public record Day(
            String date,
            @Nullable String conditions,
            @Nullable Number min,
            @Nullable Number max,
            @Nullable Number precipitationMm,
            @Nullable Number precipitationChancePercent,
            @Nullable Number maxWindKmh) {}

    static Forecast of(Place place, Unit unit, JsonNode reply) {
        JsonNode daily = reply.path("daily");
        List<Day> days = IntStream.range(0, daily.path("time").size())
                .mapToObj(day -> new Day(
                        daily.path("time").path(day).asText(),
                        WeatherCodes.describe(daily.path("weather_code").path(day)),
                        daily.path("temperature_2m_min").path(day).numberValue(),
                        daily.path("temperature_2m_max").path(day).numberValue(),
                        daily.path("precipitation_sum").path(day).numberValue(),
                        daily.path("precipitation_probability_max").path(day).numberValue(),
                        daily.path("wind_speed_10m_max").path(day).numberValue()))
                .toList();
        if (days.isEmpty()) {
            throw new ToolException("Open-Meteo has no forecast for %s. Tell the user so.".formatted(place.label()));
        }
        return new Forecast(place, unit, days, OpenMeteo.ATTRIBUTION);
    }
}
