package dev.toolbus.agent.model.toolcalls;

import static dev.toolbus.agent.model.Samples.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArgumentCoercionTest {
    private static final ObjectNode SCHEMA = json("""
            {'type': 'object', 'required': ['id'],
             '$defs': {'line': {'type': 'object', 'properties': {'count': {'type': 'integer'}}}, 'loop': {'$ref': '#/$defs/loop'}},
             'properties': {
               'id': {'type': 'string'},
               'count': {'type': 'integer'},
               'price': {'anyOf': [{'type': 'number'}, {'type': 'null'}]},
               'either': {'type': ['string', 'integer']},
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
            {'count': null, 'price': 'None', 'unit': 'null'} ¦ {}
            {'unit': 'Celsius', 'tags': 'blue'}              ¦ {'unit': 'celsius', 'tags': ['blue']}
            {'lines': '[{count: 2.0}]', 'stock': {'a': '1'}} ¦ {'lines': [{'count': 2}], 'stock': {'a': 1}}
            {'lines': [{'count': null}]}                     ¦ {'lines': [{}]}
            {'arguments': {'id': 'a'}}                       ¦ {'id': 'a'}
            """)
    void mendsWhatIsCertain(String written, String mended) {
        assertThat(ArgumentCoercion.mend(json(written), SCHEMA)).isEqualTo(json(mended));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            {'id': null}
            {'id': '[1]', 'either': '3', 'anything': 'true', 'loop': '3', 'undeclared': '3'}
            {'count': 2.5, 'price': '1,000', 'gift': 'yes', 'unit': 'C'}
            {'count': '3 or 4', 'price': '1e999999999', 'gift': 1}
            {'count': '010', 'tags': 'red, blue', 'lines': '[{count: 2'}
            """)
    void leavesTheRest(String written) {
        assertThat(ArgumentCoercion.mend(json(written), SCHEMA)).isEqualTo(json(written));
    }
}
