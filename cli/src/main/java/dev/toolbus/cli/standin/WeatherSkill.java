package dev.toolbus.cli.standin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Json;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

final class WeatherSkill implements Skill {
    private static final Pattern TOPIC = Wording.pattern(
            "\\b(?:weather|forecast|temperature|rain(?:ing)?|snow(?:ing)?|sunny|warm|cold|hot)\\b(?!\\.\\w)");
    private static final Pattern FUTURE = Wording.pattern("\\b(?:forecast|tomorrow|week|days)\\b");
    private static final Pattern DAYS = Wording.pattern("\\b(\\d{1,2})[- ]days?\\b");
    private static final Pattern QUALIFIER = Wording.pattern(",?\\s*\\b(?:(?:in )?(?:degrees )?(?:celsius|fahrenheit)"
            + "|(?:for )?(?:today|tomorrow|(?:this|next) week)|(?:right )?now|like"
            + "|(?:(?:for|in|over) )?(?:the next )?\\d{1,2}[- ]days?)\\b");
    private static final Pattern PLACES = Wording.pattern("\\b(?:in|for|at) (.+)");
    private static final Pattern FOLLOW_UP =
            Wording.pattern("^(?:and what about|and|what about|how about) (?:in |for )?(.+)");
    private static final Pattern BETWEEN_PLACES = Wording.pattern(",? (?:and|&) (?:in )?|;");

    @Override
    public String tool() {
        return "get_current_weather";
    }

    @Override
    public String example() {
        return "What is the weather in Kraków and Dublin, Ireland?";
    }

    @Override
    public List<Step> steps(String request, Transcript transcript) {
        boolean onTopic = TOPIC.matcher(request).find();
        String wishes = onTopic ? request : followedUp(transcript) + " " + request;
        Matcher places = (onTopic ? PLACES : FOLLOW_UP)
                .matcher(QUALIFIER.matcher(request).replaceAll(""));
        if (!TOPIC.matcher(wishes).find() || !places.find()) {
            return List.of();
        }
        return Wording.split(BETWEEN_PLACES, places.group(1)).stream()
                .map(place -> lookUp(place, wishes, transcript))
                .toList();
    }

    /** The last question that stood by itself. */
    private static String followedUp(Transcript transcript) {
        return transcript.earlierQuestions().stream()
                .filter(question -> !FOLLOW_UP.matcher(question).find()
                        || TOPIC.matcher(question).find())
                .reduce("", (earlier, later) -> later);
    }

    private Step lookUp(String place, String wishes, Transcript transcript) {
        ObjectNode arguments = Json.object().put("location", place);
        if (Wording.pattern("fahrenheit(?!.*celsius)").matcher(wishes).find()) {
            arguments.put("unit", "fahrenheit");
        }
        if (!FUTURE.matcher(wishes).find() && !DAYS.matcher(wishes).find()) {
            return transcript.call(tool(), arguments, WeatherSkill::current);
        }
        Matcher days = DAYS.matcher(wishes);
        if (days.find()) {
            arguments.put("days", Integer.parseInt(days.group(1)));
        }
        return transcript.call("get_forecast", arguments, WeatherSkill::forecast);
    }

    private static Step current(JsonNode weather) {
        return new Step.Say("In %s it is %s%s: %s."
                .formatted(
                        place(weather),
                        weather.path("temperature").asText(),
                        unit(weather),
                        weather.path("conditions").asText()));
    }

    private static Step forecast(JsonNode forecast) {
        return Wording.list(
                "The forecast for " + place(forecast) + ":",
                forecast.path("days"),
                day -> "%s: %s, %s to %s%s"
                        .formatted(
                                day.path("date").asText(),
                                day.path("conditions").asText(),
                                day.path("min").asText(),
                                day.path("max").asText(),
                                unit(forecast)));
    }

    private static String place(JsonNode weather) {
        return Stream.of("name", "region", "country")
                .map(part -> Json.text(weather.path("place").path(part)))
                .filter(part -> !part.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
    }

    private static String unit(JsonNode weather) {
        return weather.path("unit").asText().equals("fahrenheit") ? " °F" : " °C";
    }
}
