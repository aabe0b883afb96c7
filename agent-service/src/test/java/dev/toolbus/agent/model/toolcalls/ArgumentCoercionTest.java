package dev.toolbus.agent.model.toolcalls;

import static dev.toolbus.agent.model.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.model.Samples;
import dev.toolbus.agent.schema.PortableSchema;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArgumentCoercionTest {
    private static final ObjectNode SCHEMA = json("""
            {'type': 'object', 'required': ['id'], 'allOf': [{'properties': {'extra': {'type': 'integer'}}}],
             '$defs': {'line': {'type': 'object', 'properties': {'count': {'type': 'integer'}}}, 'loop': {'$ref': '#/$defs/loop'}},
             'properties': {
               'id': {'type': 'string'},
               'count': {'type': 'integer'},
               'price': {'anyOf': [{'type': 'number'}, {'type': 'null'}]},
               'either': {'type': ['string', 'integer']},
               'owner': {'type': ['string', 'null']},
               'gift': {'type': 'boolean'},
               'unit': {'enum': ['celsius', 'fahrenheit']},
               'tags': {'type': 'array', 'items': {'type': 'string'}},
               'lines': {'type': 'array', 'items': {'$ref': '#/$defs/line'}},
               'stock': {'type': 'object', 'additionalProperties': {'type': 'integer'}},
               'loop': {'$ref': '#/$defs/loop'},
               'anything': {}}}""");

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            {'count': '3', 'price': '1.50', 'gift': 'True'}  ¦ {'count': 3, 'price': 1.50, 'gift': true}
            {'count': 3.0, 'id': 0}                          ¦ {'count': 3, 'id': '0'}
            {'count': null, 'price': 'None', 'unit': 'null'} ¦ {'price': null}
            {'unit': 'Celsius', 'tags': 'blue'}              ¦ {'unit': 'celsius', 'tags': ['blue']}
            {'lines': '[{count: 2.0}]', 'stock': {'a': '1'}} ¦ {'lines': [{'count': 2}], 'stock': {'a': 1}}
            {'lines': [{'count': null}]}                     ¦ {'lines': [{}]}
            {'extra': '3', 'loop': null}                     ¦ {'extra': 3}
            {'arguments': {'id': 'a'}}                       ¦ {'id': 'a'}
            """)
    void mendsWhatIsCertain(String written, String mended) {
        assertThat(ArgumentCoercion.mend(json(written), SCHEMA)).isEqualTo(json(mended));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            {'id': null}
            {'price': null, 'anything': null, 'owner': null}
            {'owner': 'null'}
            {'id': '[1]', 'either': '3', 'anything': 'true', 'loop': '3', 'undeclared': '3'}
            {'count': 2.5, 'price': '1,000', 'gift': 'yes', 'unit': 'C'}
            {'count': '3 or 4', 'price': '1e999999999', 'gift': 1}
            {'count': '010', 'tags': 'red, blue', 'lines': '[{count: 2'}
            """)
    void leavesTheRest(String written) {
        assertThat(ArgumentCoercion.mend(json(written), SCHEMA)).isEqualTo(json(written));
    }

    @Test
    void aValueWithoutQuotesIsNullOnlyWhereThatIsAllowed() {
        ObjectNode written = json("{}");
        List.of("id", "owner").forEach(key -> written.set(key, new UntypedText("null")));
        written.set("tags", new UntypedText(""));

        assertThat(ArgumentCoercion.mend(written, SCHEMA)).isEqualTo(json("{'id': 'null', 'owner': null, 'tags': []}"));
    }

    @Test
    void argumentsGetTheirRealNamesAndTheFullSchemasTypes() {
        ObjectNode full = json("""
                {'type': 'object', 'required': ['$top'], 'properties': {
                  '$top': {'type': 'integer'}, '_top': {'title': '?top'},
                  'año': {'prefixItems': [{'type': 'string'}, {'type': 'integer'}], 'type': 'array'}}}""");
        ObjectNode offered = PortableSchema.ofTool(full, List.of());
        BoundTool tool = new BoundTool(
                "t",
                "t",
                new Target.Client(),
                "",
                full,
                offered,
                Effect.UNSAFE,
                0,
                false,
                false,
                Map.of(),
                Map.of(),
                null);
        OfferedTools tools = new OfferedTools(Samples.request(List.of(), List.of(tool)));

        assertThat(offered.get("properties").fieldNames()).toIterable().containsExactly("_top_1", "_top", "a_o");
        assertThat(offered.get("required")).hasToString("[\"_top_1\"]");
        assertThat(tools.propose("1", "t", json("{'_top_1': '5', '_top': 1, 'a_o': [1, '2']}"), null)
                        .arguments())
                .isEqualTo(json("{'$top': 5, '_top': 1, 'año': ['1', 2]}"));
    }
}
