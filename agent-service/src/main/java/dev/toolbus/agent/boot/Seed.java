package dev.toolbus.agent.boot;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import dev.toolbus.agent.access.TeamDefinition;
import dev.toolbus.agent.agents.AgentDefinition;
import dev.toolbus.agent.model.ModelDefinition;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.agent.validation.StrictJson;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.reader.UnicodeReader;

/** The content of a bootstrap file: names, each with the body that its PUT route takes. */
record Seed(
        @Nullable Map<String, TeamDefinition> teams,
        @Nullable Map<String, ModelDefinition> models,
        @Nullable Map<String, AgentDefinition> agents) {

    private static final YAMLMapper YAML = YAMLMapper.builder()
            .enable(YAMLParser.Feature.PARSE_BOOLEAN_LIKE_WORDS_AS_STRINGS)
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    static Seed parse(byte[] file) throws IOException {
        String text = decode(file);
        if (text.stripLeading().startsWith("{")) {
            return StrictJson.read(text, Seed.class);
        }
        try {
            refuseAliases(text);
            JsonNode tree = YAML.readTree(text);
            return tree.isMissingNode() ? new Seed(null, null, null) : StrictJson.convert(tree, Seed.class, "");
        } catch (JsonProcessingException e) {
            throw invalid("It must be one YAML document: " + e.getOriginalMessage());
        }
    }

    private static String decode(byte[] file) throws IOException {
        try (Reader reader = new UnicodeReader(new ByteArrayInputStream(file))) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        } catch (CharacterCodingException e) {
            throw invalid("It is not UTF-8, nor UTF-16 with a byte-order mark. Save it as UTF-8.");
        }
    }

    /** Jackson would read {@code *name} as the text "name". */
    private static void refuseAliases(String text) throws IOException {
        try (YAMLParser parser = YAML.getFactory().createParser(text)) {
            while (parser.nextToken() != null) {
                if (parser.isCurrentAlias()) {
                    throw invalid("Line %d has a YAML alias. Write the value out."
                            .formatted(parser.currentTokenLocation().getLineNr()));
                }
            }
        }
    }

    private static Refusal invalid(String detail) {
        return Refusal.of(Refusal.Kind.INVALID, detail);
    }
}
