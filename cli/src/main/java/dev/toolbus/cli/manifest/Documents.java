package dev.toolbus.cli.manifest;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.representer.Representer;
import org.yaml.snakeyaml.resolver.Resolver;

/** Parses JSON or YAML. JSON has a parser of its own, because YAML's refuses the tabs that indent many JSON files. */
final class Documents {
    private static final Pattern JSON_START = Pattern.compile("\\s*(//|/\\*|\\{\\s*[\"/}])");

    private Documents() {}

    static List<JsonNode> parse(String source, String text) {
        return JSON_START.matcher(text).lookingAt() ? List.of(json(source, text)) : yaml(source, text);
    }

    private static JsonNode json(String source, String text) {
        try {
            return Json.MAPPER
                    .reader()
                    .with(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
                    .withFeatures(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                    .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(text);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation() == null ? JsonLocation.NA : e.getLocation();
            throw invalid(source, "JSON", at.getLineNr(), e.getOriginalMessage());
        }
    }

    private static List<JsonNode> yaml(String source, String text) {
        LoaderOptions options = new LoaderOptions();
        options.setAllowDuplicateKeys(false);
        options.setCodePointLimit(Integer.MAX_VALUE);
        DumperOptions unused = new DumperOptions();
        Yaml yaml = new Yaml(new SafeConstructor(options), new Representer(unused), unused, options, new JsonScalars());
        try {
            List<JsonNode> documents = new ArrayList<>();
            for (Object document : yaml.loadAll(text)) {
                documents.add(Json.MAPPER.readTree(Json.MAPPER.writeValueAsString(document)));
            }
            return documents;
        } catch (MarkedYAMLException e) {
            String hint = text.contains(":\u00a0") || text.contains("\n\u00a0")
                    ? ". Replace its no-break spaces with ordinary ones."
                    : "";
            throw invalid(source, "YAML", e.getProblemMark().getLine() + 1, e.getProblem() + hint);
        } catch (YAMLException e) {
            throw new Failure("%s is not valid YAML: %s", source, e.getMessage());
        } catch (JsonProcessingException e) {
            throw new Failure("%s has an empty key, or an alias that contains itself. Remove it.", source);
        }
    }

    private static Failure invalid(String source, String format, int line, String problem) {
        return new Failure("%s, line %d, is not valid %s: %s", source, line, format, problem);
    }

    /** Only what looks like a JSON value is one. YAML 1.1 would read {@code no}, {@code 007} and dates as other types. */
    private static final class JsonScalars extends Resolver {
        @Override
        protected void addImplicitResolvers() {
            String integer = "-?(0|[1-9][0-9]*)";
            addImplicitResolver(Tag.BOOL, Pattern.compile("^(true|True|TRUE|false|False|FALSE)$"), "tTfF");
            addImplicitResolver(Tag.INT, Pattern.compile("^" + integer + "$"), "-0123456789");
            addImplicitResolver(
                    Tag.FLOAT,
                    Pattern.compile("^(" + integer + "(\\.[0-9]+)?|\\.[0-9]+)([eE][-+]?[0-9]+)?$"),
                    "-0123456789.");
            addImplicitResolver(Tag.MERGE, MERGE, "<");
            addImplicitResolver(Tag.NULL, NULL, "~nN\0");
            addImplicitResolver(Tag.NULL, EMPTY, null);
        }
    }
}
