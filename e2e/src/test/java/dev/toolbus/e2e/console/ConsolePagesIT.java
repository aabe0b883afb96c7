package dev.toolbus.e2e.console;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Dialog;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Stack;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConsolePagesIT extends InBrowser {
    @Test
    void aChildsCallIsApprovedInTheInboxAndShowsInTheWaterfall() {
        startPayments();
        String payer = model.agent(owner, json("{tools: [%s]}", worker.service()));
        String boss = model.agent(owner, json("{tools: [{agent: %s, name: 'payer'}]}", payer));
        model.then(Answer.call("payer", json("{input: 'Pay 5'}")))
                .then(Answer.call("pay", json("{amount: 5}")))
                .then(Answer.text("Paid."))
                .then(Answer.text("It is **done**."));
        String runId = owner.run(boss, "Settle the bill").path("id").asText();

        open(owner, "/approvals");
        expect(".request h2").hasText("Settle the bill");
        button("Approve").click();
        expect(".empty").containsText("Nothing is waiting");
        expect(".counter").hasCount(0);
        owner.awaitRun(runId, "completed");

        go("/runs");
        page.getByLabel("Status").selectOption("failed");
        expect(".empty").containsText("No runs match");
        page.getByLabel("Status").selectOption("completed");
        page.getByText("Settle the bill").click();
        expect(".span:not(.axis) .label")
                .hasText(texts(
                        "Model step 1",
                        "payer",
                        "Model step 1",
                        worker.service() + "/pay",
                        "Model step 2",
                        "Model step 2"));
        expect(".bar.waiting").hasCount(1);
        expect(".markdown strong").hasText("done");
        List<Double> lefts = page.locator(".bar.model").all().stream()
                .map(bar -> bar.boundingBox().x)
                .toList();
        assertThat(lefts).isSorted();
        assertThat(lefts.get(0)).isLessThan(lefts.get(3));
    }

    @Test
    void aToolIsFoundAndTriedWithAFormMadeFromItsSchema() {
        JsonNode tool = json("""
                {name: 'book', description: 'Books a zeppelin.', approval: true, parameters: {type: 'object',
                 required: ['city'], properties: {city: {type: 'string'}, seats: {type: 'integer'},
                 deck: {enum: ['upper', 'lower']}, names: {type: 'array', items: {type: 'string'}},
                 note: {type: 'string'}}}}
                """);
        worker.tool(tool, call -> "booked").start();
        open(owner, "/tools");

        page.getByLabel("Search tools").fill("zeppelin");
        expect("tbody tr").hasCount(1);
        expect("tbody tr").containsText(team);
        page.locator("tbody a").click();
        expect(".facts").containsText(texts("Unsafe", "Version 1 (current)"));
        input("city").fill("Kraków");
        input("seats").fill("two");
        input("deck").selectOption("upper");
        input("names").fill("Ada\nJan");
        button("Call").click();
        expect(".field.number .fault").containsText("'two' is not a number");
        input("seats").fill("2");
        button("Call").click();
        button("Approve").click();

        expect(".call").containsText("\"booked\"");
        assertThat(worker.calls())
                .extracting(call -> call.path("arguments"))
                .containsExactly(json("{city: 'Kraków', seats: 2, deck: 'upper', names: ['Ada', 'Jan']}"));
    }

    @Test
    void anAgentIsCreatedEditedAndDeletedWithErrorsBesideTheField() {
        open(owner, "/agents/new");
        input("name").fill("sums");
        input("tools").fill("calculator\nabacus");
        button("Create").click();
        expect(".field:has([name=tools]) .fault").containsText("abacus");
        expect(input("tools")).isFocused();
        input("tools").fill("{\"tool\": \"calculator/calculator\", \"approval\": true}");
        button("Create").click();
        expect("h1").hasText("sums");

        input("max_steps").fill("0");
        button("Save").click();
        expect(".field:has([name=max_steps]) .fault").containsText("max_steps");
        JsonNode tools = owner.get("/v1/agents/sums").path("tools");
        owner.put("/v1/agents/sums", json("{description: 'From a colleague', tools: %s}", tools));
        input("max_steps").fill("3");
        button("Save").click();
        expect(".save-bar").containsText("Saved");

        JsonNode saved = owner.get("/v1/agents/sums");
        assertThat(saved.path("max_steps").asInt()).isEqualTo(3);
        assertThat(saved.path("description").asText()).isEqualTo("From a colleague");
        assertThat(saved.path("tools")).isEqualTo(json("[{tool: 'calculator/calculator', approval: true}]"));

        go("/agents/new");
        input("name").fill("sums");
        button("Create").click();
        expect(".fault").containsText("There is already an agent 'sums'");

        go("/agents/" + team + "/sums");
        page.onceDialog(Dialog::accept);
        button("Delete").click();
        expect("h1").hasText("Agents");
        assertThat(owner.send("GET", "/v1/agents/sums", null).status()).isEqualTo(404);
    }

    @Test
    void everyPageFitsAPhoneWithLongTextInIt() {
        String unbroken = "x".repeat(300);
        model.then(Answer.text(unbroken + "\n\n|" + "column|".repeat(20) + "\n|" + "-|".repeat(20)));
        String agent = model.agent(owner, json("{description: %s}", unbroken));
        JsonNode run = owner.run(agent, unbroken);
        page.setViewportSize(360, 740);
        open(Stack.shared().api().asNew(team, "runner"), "/");

        fits("/chat/" + run.path("conversation_id").asText(), ".markdown table");
        fits("/runs", "tbody");
        fits("/runs/" + run.path("id").asText(), ".waterfall");
        fits("/tools", "tbody");
        fits("/tools/calculator/calculator", "form");
        fits("/agents", ".tiles");
        fits("/agents/" + team + "/" + agent, "form");
        expect(input("description")).isDisabled();
    }

    private void fits(String address, String content) {
        go(address);
        expect(content).isVisible();
        Object tooWide = page.locator("html, main, .messages")
                .evaluateAll("(all) => all.filter((box) => box.scrollWidth > box.clientWidth).length");
        assertThat(tooWide).as("boxes that scroll sideways at %s", address).isEqualTo(0);
    }
}
