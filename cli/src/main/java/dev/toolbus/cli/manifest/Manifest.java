package dev.toolbus.cli.manifest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.manifest.Definition.Kind;
import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The definitions of one or more files, each of which maps {@code teams}, {@code models} and {@code agents} by name. */
public final class Manifest {
    private static final String SHAPE = "Write, for example:\n  agents:\n    helper:\n      tools: [calculator]";

    private final Map<String, Definition> definitions = new LinkedHashMap<>();

    /** The source is the file's name, for errors. */
    public Manifest add(String source, String text) {
        int before = definitions.size();
        for (JsonNode document : Documents.parse(source, text)) {
            if (!document.isObject() && !document.isNull()) {
                throw new Failure("%s is not a mapping of teams, models and agents. %s", source, SHAPE);
            }
            document.forEachEntry((section, entries) -> addSection(source, kind(source, section), entries));
        }
        if (definitions.size() == before) {
            throw new Failure("%s defines nothing. %s", source, SHAPE);
        }
        return this;
    }

    /** Each comes after those that it needs: teams, then models, then agents, each after its fallbacks or the agents that it calls. */
    public List<Definition> inOrder() {
        List<Definition> ordered = new ArrayList<>();
        Set<String> visited = new HashSet<>();
        definitions.values().stream()
                .sorted(Comparator.comparing(Definition::kind))
                .forEach(definition -> visit(definition, visited, ordered));
        return ordered;
    }

    private void visit(Definition definition, Set<String> visited, List<Definition> ordered) {
        if (visited.add(definition.toString())) {
            for (JsonNode tool : definition.body().path("tools")) {
                Definition called =
                        definitions.get("agent " + tool.path("agent").asText());
                if (called != null) {
                    visit(called, visited, ordered);
                }
            }
            for (JsonNode fallback : definition.body().path("fallbacks")) {
                Definition named = definitions.get("model " + fallback.asText());
                if (named != null) {
                    visit(named, visited, ordered);
                }
            }
            ordered.add(definition);
        }
    }

    private void addSection(String source, Kind kind, JsonNode entries) {
        if (!entries.isObject() && !entries.isNull()) {
            throw new Failure("%s: '%s' must map names to definitions. %s", source, kind.section(), SHAPE);
        }
        entries.forEachEntry((name, body) -> {
            if (name.isBlank() || (!body.isObject() && !body.isNull())) {
                throw new Failure(
                        "%s: %s '%s' must be a name with a mapping of fields. %s", source, kind.label(), name, SHAPE);
            }
            Definition definition =
                    new Definition(kind, name, body instanceof ObjectNode fields ? fields : Json.object());
            if (definitions.putIfAbsent(definition.toString(), definition) != null) {
                throw new Failure("%s defines %s a second time. Keep one of the two.", source, definition);
            }
        });
    }

    private static Kind kind(String source, String section) {
        return Arrays.stream(Kind.values())
                .filter(kind -> kind.section().equals(section))
                .findFirst()
                .orElseThrow(() ->
                        new Failure("%s: '%s' is not one of teams, models and agents. %s", source, section, SHAPE));
    }
}
