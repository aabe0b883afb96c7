package dev.toolbus.cli.standin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Json;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StandInTest {
    private final ObjectNode request = Json.object();
    private final ArrayNode messages = request.putArray("messages");

    StandInTest() {
        ArrayNode tools = request.putArray("tools");
        List.of(
                        "get_current_weather",
                        "get_forecast",
                        "get_menu",
                        "get_name_from_id",
                        "place_order",
                        "get_orders",
                        "cancel_order",
                        "list_files",
                        "read_file",
                        "calculator",
                        "read_page")
                .forEach(name -> tools.addObject().putObject("function").put("name", name));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Order a Margherita for customer 0, and list my files | get_name_from_id{user_id:0} list_files{}
            order two pepperoni and a Napoletana pizza for Ada Byron | place_order{user:Ada Byron,products:[pepperoni,pepperoni,Napoletana]}
            Cancel order 12 for Ada                              | cancel_order{user:Ada,order_id:12}
            What did Ada order?                                  | get_orders{user:Ada}
            What's on the menu?                                  | get_menu{}
            What's the weather like in San Francisco, CA today?  | get_current_weather{location:San Francisco, CA}
            Weather in Kraków and Oslo in fahrenheit             | get_current_weather{location:Kraków,unit:fahrenheit} get_current_weather{location:Oslo,unit:fahrenheit}
            5-day forecast for Lima                              | get_forecast{location:Lima,days:5}
            List the files in the notes folder                   | list_files{directory:notes}
            What files are in the current directory?             | list_files{}
            List *.md files                                      | list_files{pattern:*.md}
            Read notes/orders.txt, please.                       | read_file{path:notes/orders.txt}
            Read weather.md                                      | read_file{path:weather.md}
            What is 15% of 1,200?                                | calculator{expression:15/ 100 * 1200}
            Calculate (1.5 + 2) times 3                          | calculator{expression:(1.5 + 2) * 3}
            Summarise https://example.com/a?b=1.                 | read_page{url:https://example.com/a?b=1}
            """)
    void requestsBecomeCalls(String question, String calls) {
        assertThat(calls(ask(question))).isEqualTo(calls);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Write a poem", "What is the square root of 2 + 2?", "Do not order a pizza", "and Paris?"})
    void whatIsNotUnderstoodIsSaidToBeSo(String question) {
        assertThat(ask(question).path("content").asText()).contains("I do not understand", "not a language model");
    }

    @Test
    void oneResultFeedsTheNextCallAndTheAnswerComesFromTheResults() {
        JsonNode order = answer(ask("Order a Margherita for customer 7"), "{\"name\": \"Ada\"}");
        assertThat(calls(order)).isEqualTo("place_order{user:Ada,products:[Margherita]}");

        JsonNode reply = answer(order, """
                {"order_id": 41, "customer": "Ada", "status": "placed", "total": 8.50,
                 "items": [{"product": "Margherita", "quantity": 1}]}""");

        assertThat(reply.path("content").asText())
                .isEqualTo("Order 41 for Ada is placed: 1 × Margherita, 8.50 in all.");
    }

    @Test
    void aFailedCallIsReportedAndNotMadeAgain() {
        JsonNode reply = answer(ask("Order a Hawaiian for Ada"), "{\"error\": \"No such pizza.\"}");

        assertThat(reply.path("content").asText()).isEqualTo("`place_order` did not succeed: No such pizza.");
    }

    @Test
    void aResultWithANoteIsQuotedAsItIs() {
        String noted = "A person changed the arguments. The result: 9";

        assertThat(answer(ask("2 + 2"), noted).path("content").asText()).isEqualTo(noted);
    }

    @Test
    void aFollowUpKeepsTheTopicAndTheUnit() {
        answer(ask("Weather in Oslo in fahrenheit"), "{}");

        assertThat(calls(ask("and New York?"))).isEqualTo("get_current_weather{location:New York,unit:fahrenheit}");
    }

    @Test
    void aToolThatIsNotOfferedIsNotCalled() {
        request.remove("tools");

        assertThat(ask("List my files").path("content").asText()).contains("`list_files`, which I do not have");
    }

    private JsonNode ask(String question) {
        messages.addObject().put("role", "user").put("content", question);
        return reply();
    }

    private JsonNode answer(JsonNode turn, String result) {
        messages.addObject()
                .put("role", "tool")
                .put("content", result)
                .set("tool_call_id", turn.at("/tool_calls/0/id"));
        return reply();
    }

    private JsonNode reply() {
        JsonNode reply = StandIn.reply(new Transcript(request));
        messages.add(reply);
        return reply;
    }

    private static String calls(JsonNode reply) {
        return reply.path("tool_calls")
                .valueStream()
                .map(call -> call.at("/function/name").asText()
                        + call.at("/function/arguments").asText())
                .collect(Collectors.joining(" "))
                .replace("\"", "");
    }
}
