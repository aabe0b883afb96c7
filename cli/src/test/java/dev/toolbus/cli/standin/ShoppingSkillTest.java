package dev.toolbus.cli.standin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Json;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShoppingSkillTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            I need a crossbow for my child and Pokémon for myself. What is cheapest? | {"queries":["crossbow","Pokémon"]}
            Find a jigsaw puzzle under $12.50                 | {"queries":["jigsaw puzzle"],"max_price":12.50}
            Do you sell kites, dominoes and a chess set?      | {"queries":["kites","dominoes","chess set"]}
            I want to buy a teddy bear, which is the cheapest | {"queries":["teddy bear"]}
            What is the cheapest telescope?                   | {"queries":["telescope"]}
            I'm looking for the cheapest scooter              | {"queries":["scooter"]}
            """)
    void aWishBecomesOneSearch(String question, String arguments) {
        ObjectNode request = Json.object();
        request.putArray("tools").addObject().putObject("function").put("name", "search_products");
        ArrayNode messages = request.putArray("messages");
        messages.addObject().put("role", "user").put("content", question);

        assertThat(StandIn.reply(new Transcript(request)).findValuesAsText("arguments"))
                .containsExactly(arguments);
    }
}
