package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Every file imported here holds the whole sample, which other tests may be searching. */
class CatalogToolIT {
    private static final Path SAMPLE = Command.PROJECT.resolve("tool-catalog/src/main/resources/sample.csv");

    private final Stack stack = Stack.shared();
    private final Api api = stack.api();

    @Test
    void aPlainRequestTakesTwoModelCalls() {
        JsonNode run = api.run("shopper", "I need a telescope and car insurance");

        assertThat(run.at("/usage/model_calls").asInt()).isEqualTo(2);
        assertThat(run.path("output").asText())
                .contains("Astronomy Telescope", "79.0", "https://shop.example/", "nothing for \"car insurance\"");
    }

    @Test
    void theCheapestTakesThree() {
        JsonNode run = api.run("shopper", "I need a crossbow for my child and Pokémon for myself. What is cheapest?");

        assertThat(run.at("/usage/model_calls").asInt()).isEqualTo(3);
        assertThat(run.path("output").asText())
                .containsSubsequence("Mini Crossbow", "12.49", "Booster Pack", "4.99", "17.48");
    }

    @Test
    void aPriceCannotBeMadeUpWithAnUnknownId() {
        JsonNode call = api.call("catalog", "find_budget_friendly_option", json("{candidates: {kite: ['toy-0']}}"));

        assertThat(call.path("error").asText()).contains("No product has the id \"toy-0\"");
    }

    @Test
    void anImportUpdatesInPlaceAndAFailedOneChangesNothing() throws IOException {
        String name = "Señor Piñata " + Names.unique("model");

        JsonNode first = Json.parse(importing(name + ",$9.50,", api.token()).out());
        JsonNode second = Json.parse(
                importing(name + ",\"$1,179.99 - $1,200\",", api.token()).out());
        Command.Result failed = importing(name + ",1,\nother,\"Broken", api.token());

        assertThat(first.path("embedded").asInt()).isEqualTo(1);
        assertThat(second.path("embedded").asInt()).isZero();
        assertThat(second.path("changes")).isEqualTo(json("{added: 0, changed: 1, removed: 0}"));
        assertThat(failed.exitCode()).isNotZero();
        assertThat(failed.err()).contains("a quoted cell is not closed");
        assertThat(search("pinata"))
                .containsExactly(json("{id: 'extra', name: %s, price: 1179.99, price_max: 1200.00, url: null}", name));

        assertThat(stack.toolbus("catalog", "import", SAMPLE.toString()).run().out())
                .contains("0 changed, 1 removed; 0 embedded");
        assertThat(search("pinata"))
                .extracting(product -> product.path("id").asText())
                .doesNotContain("extra");
    }

    @Test
    void theNextSearchSeesWhatAnotherReplicaStored() {
        String url = "https://shop.example/" + Names.unique("kite");

        stack.query("update catalog.products set url = ? where name like 'Delta Kite%'", url);
        stack.query("update catalog.version set version = version + 1");

        assertThat(each(search("kite"), "url")).containsExactly(url);
        assertThat(stack.toolbus("catalog", "import", SAMPLE.toString()).run().out())
                .contains("1 changed");
    }

    @Test
    void onlyTheServicesOwnerCanImport() throws IOException {
        Command.Result stranger = importing(
                "Intruder,1,", api.asNew(Names.unique("team"), "owner").token());

        assertThat(stranger.exitCode()).isNotZero();
        assertThat(stranger.err()).contains("owner's token");
        assertThat(uploadAs("runner").status()).isEqualTo(403);
        assertThat(uploadAs("owner").json().path("status").asText()).isEqualTo("succeeded");
    }

    @Test
    void noAgentOrSearchIsOfferedTheImport() {
        Api.Reply agent =
                api.send("PUT", "/v1/agents/" + Names.unique("agent"), json("{tools: ['catalog/import_catalog']}"));
        JsonNode run;
        try (ScriptedModel model = new ScriptedModel(api)) {
            model.then(Answer.call("import_catalog", json("{}"))).then(Answer.text("Done"));
            run = api.run(model.agent(json("{tools: ['catalog']}")), "Import");
        }

        assertThat(agent.detail()).contains("does not have");
        assertThat(run.at("/tool_calls/0/error").asText())
                .contains("search_products")
                .doesNotContain("upload_catalog");
        assertThat(each(api.get("/v1/tools?q=import%20catalog%20products").path("items"), "name"))
                .contains("search_products")
                .doesNotContain("import_catalog", "upload_catalog");
    }

    private Api.Reply uploadAs(String role) {
        JsonNode body = json("{arguments: {upload: %s, part: 0, data: ''}}", UUID.randomUUID());
        return api.asNew("platform", role).send("POST", "/v1/services/catalog/tools/upload_catalog/calls", body);
    }

    /** The sample and one more product, as Windows saves it, sent with an address and a token alone. */
    private Command.Result importing(String product, String token) throws IOException {
        Path file = Command.scratch("catalog").resolve("products.csv");
        Files.writeString(file, Files.readString(SAMPLE) + "extra," + product, Charset.forName("windows-1252"));
        return Command.toolbus("catalog", "import", "--json", file.toString())
                .env("TOOLBUS_URL", api.url())
                .env("TOOLBUS_TOKEN", token)
                .run();
    }

    private JsonNode search(String query) {
        return api.call("catalog", "search_products", json("{queries: [%s]}", query))
                .at("/output/products")
                .path(query);
    }
}
