package dev.toolbus.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.toolbus.cli.client.Api;
import dev.toolbus.cli.client.Refused;
import dev.toolbus.cli.manifest.Definition;
import dev.toolbus.cli.manifest.Manifest;
import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.terminal.Screen;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(name = "apply", description = "Create or replace the teams, models and agents that files define.")
public final class Apply extends ClientCommand implements Callable<Integer> {
    @Option(
            names = {"-f", "--file"},
            required = true,
            arity = "1..*",
            paramLabel = "FILE",
            description = "A YAML or JSON file, or - for standard input.")
    private List<String> files = List.of();

    @Override
    public Integer call() throws IOException {
        Manifest manifest = new Manifest();
        for (String file : files) {
            String source = file.equals("-") ? "standard input" : file;
            manifest.add(source, file.equals("-") ? TextInput.read(source, System.in) : TextInput.read(Path.of(file)));
        }
        Api api = data.api();
        ArrayNode applied = Json.MAPPER.createArrayNode();
        List<Definition> ordered = manifest.inOrder();
        for (Definition definition : ordered) {
            createLaterFallbacks(api, definition, ordered, !applied.isEmpty());
            JsonNode stored = put(api, definition, !applied.isEmpty());
            applied.addObject()
                    .put("kind", definition.kind().label())
                    .put("name", definition.name())
                    .set("definition", stored);
            if (!json.wanted) {
                Screen.OUT.line("Applied " + definition);
            }
        }
        if (json.wanted) {
            Screen.OUT.json(applied);
        }
        return ExitCode.OK;
    }

    /** Models that fall back on each other cannot each come first, so the later one is created without its own fallbacks. */
    private static void createLaterFallbacks(Api api, Definition model, List<Definition> ordered, boolean afterOthers) {
        List<String> names = model.body()
                .path("fallbacks")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
        if (names.isEmpty()) {
            return;
        }
        for (Definition later : ordered.subList(ordered.indexOf(model) + 1, ordered.size())) {
            if (later.kind() == Definition.Kind.MODEL
                    && names.contains(later.name())
                    && api.find(later.path()).isEmpty()) {
                put(
                        api,
                        new Definition(
                                later.kind(),
                                later.name(),
                                later.body().deepCopy().without("fallbacks")),
                        afterOthers);
            }
        }
    }

    private static JsonNode put(Api api, Definition definition, boolean afterOthers) {
        try {
            return api.put(definition.path(), definition.body());
        } catch (Refused refusal) {
            throw new Failure(
                    "%s: %s%s",
                    definition,
                    refusal.getMessage(),
                    afterOthers ? "\nWhat came before it stays applied. Applying again is safe." : "");
        }
    }
}
