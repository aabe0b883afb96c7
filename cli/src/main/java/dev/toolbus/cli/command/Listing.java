package dev.toolbus.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.cli.client.Api;
import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.terminal.Screen;
import dev.toolbus.cli.terminal.Screen.Style;
import dev.toolbus.cli.terminal.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Prints one of the API's lists: as JSON, or as a table of some of its fields. */
record Listing(String path, int limit, JsonOption json) {
    Listing {
        if (limit < 1) {
            throw new Failure("--limit %d is out of range. Choose 1 or more.", limit);
        }
    }

    void print(Api api, String whenEmpty, String... fields) {
        List<JsonNode> items = api.list(path, limit);
        if (json.wanted) {
            Screen.OUT.json(Json.MAPPER.valueToTree(items));
        } else if (items.isEmpty()) {
            Screen.ERR.line(whenEmpty);
        } else {
            Table table = new Table(Arrays.stream(fields)
                    .map(field -> field.toUpperCase(Locale.ROOT))
                    .toArray(String[]::new));
            items.forEach(item -> table.add(Arrays.stream(fields)
                    .map(field -> cell(item.path(field), field))
                    .toArray(String[]::new)));
            table.print(Screen.OUT);
            if (items.size() == limit) {
                Screen.ERR.line(Style.DIM, "These are the first %d. Raise --limit to see any more.".formatted(limit));
            }
        }
    }

    private static String cell(JsonNode value, String field) {
        if (value.isBoolean()) {
            return value.asBoolean() ? "yes" : "no";
        }
        return field.endsWith("_at") ? Json.text(value).replaceFirst("\\.\\d+", "") : Json.text(value);
    }
}
