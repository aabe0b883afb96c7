package dev.toolbus.e2e.console;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Route;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.ScriptedModel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class ConsoleChatIT extends InBrowser {
    @Test
    void theStandInAnswersWithARealToolAndSaysThatItIsTheStandIn() {
        chatWith("assistant");
        expect(".stand-in").containsText("The stand-in model is answering");

        say("What is 6 * 7?");

        expect(".call .status").hasText("Succeeded");
        expect(".turn .markdown").containsText("42");
        page.locator(".call summary").click();
        expect(".call pre").containsText(texts("\"expression\"", "\"result\": 42"));
        expect(".history a").containsText("What is 6 * 7?");
    }

    @Test
    void textStreamsAndAReloadInTheMiddleLosesNothing() {
        CountDownLatch reloaded = new CountDownLatch(1);
        worker.tool("look", call -> "found").start();
        model.then(Answer.call("look", json("{}"))).then(stalling("First half, ", reloaded, "second half."));
        chatWith(model.agent(owner, json("{tools: [%s], examples: ['Look it up']}", worker.service())));
        expect(".stand-in").hasCount(0);

        button("Look it up").click();
        expect(".turn .markdown").hasText("First half,");
        page.getByLabel("Message").fill("not sent yet");
        page.reload();

        expect(".said").hasText("Look it up");
        expect(".call .status").hasText("Succeeded");
        expect(".turn .markdown").hasText("First half,");
        expect("#message").hasValue("not sent yet");
        reloaded.countDown();
        expect(".turn footer").containsText("View run");
        expect(".turn .markdown").hasText("First half, second half.");
    }

    @Test
    void aBrokenStreamResumesAfterItsLastEvent() {
        model.then(Answer.text("Said once."));
        JsonNode run = owner.run(model.agent(owner, json("{}")), "Say it");
        List<String> resumedAfter = new ArrayList<>();
        page.route("**/events", route -> {
            resumedAfter.add(route.request().headers().getOrDefault("last-event-id", "start"));
            String events = route.fetch().text();
            boolean first = resumedAfter.size() == 1;
            route.fulfill(new Route.FulfillOptions()
                    .setContentType("text/event-stream")
                    .setBody(first ? events.substring(0, events.indexOf("run.finished")) : events));
        });

        open(owner, "/chat/" + run.path("conversation_id").asText());

        expect(".turn footer").isVisible();
        expect(".turn .markdown").hasText(texts("Said once."));
        assertThat(resumedAfter).containsExactly("start", "3");
    }

    @Test
    void aCallIsEditedOrDeniedInPlace() {
        startPayments();
        model.then(Answer.call("pay", json("{amount: 100, account: 9007199254740993}")))
                .then(Answer.text("Paid."))
                .then(Answer.call("pay", json("{amount: 7}")))
                .thenFrom(request ->
                        Answer.text(ScriptedModel.lastResults(request).get(0)));
        chatWith(model.agent(owner, json("{tools: [%s]}", worker.service())));

        say("Pay");
        expect(".counter").hasText("1");
        button("Edit").click();
        String proposed = input("arguments").inputValue();
        input("arguments").fill(proposed.replace("100", "\"plenty\""));
        button("Approve with changes").click();
        expect(".decision .fault").containsText("amount");
        input("arguments").fill(proposed.replace("100", "60"));
        button("Approve with changes").click();
        expect(".turn footer").isVisible();

        say("Pay again");
        button("Deny").click();
        input("reason").fill("Once is enough");
        page.keyboard().press("Enter");

        expect(".call .status").hasText(texts("Succeeded", "Denied"));
        expect(".turn .markdown").containsText(texts("Paid.", "Once is enough"));
        assertThat(worker.calls())
                .extracting(call -> call.path("arguments"))
                .containsExactly(json("{amount: 60, account: 9007199254740993}"));
    }

    @Test
    void aStoppedRunAndAFailedOneSaySoAndTheConversationGoesOn() {
        worker.tool(json("{name: 'wait', effect: 'read_only', timeout_ms: 600000}"))
                .start();
        model.then(Answer.call("wait", json("{}")))
                .then(Answer.raw(400, "application/json", "{\"error\": {\"message\": \"Out of order\"}}"))
                .then(Answer.text("Still here."));
        chatWith(model.agent(owner, json("{tools: [%s]}", worker.service())));

        say("Wait");
        expect(".call .status").hasText("Pending");
        // The run is cancelled, but the page gets no reply to that. It must take the next message all the same.
        page.route("**/cancel", route -> route.fetch());
        button("Stop").click();
        expect(".turn .notice").hasText("The run was stopped.");
        say("Fail");
        expect(".turn [role=alert]").containsText("Out of order");
        say("Hello?");
        expect(".turn .markdown").hasText("Still here.");

        page.getByText("New chat").click();
        expect(".welcome").isVisible();
        page.locator(".history a").click();
        expect(".said").hasText(texts("Wait", "Fail", "Hello?"));
        expect(".call .status").hasText("Cancelled");
    }

    private static Answer stalling(String before, CountDownLatch until, String after) {
        return (exchange, streamed) -> {
            exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
            exchange.sendResponseHeaders(200, 0);
            var body = exchange.getResponseBody();
            body.write(Answer.chunk(json("{content: %s}", before)).getBytes(StandardCharsets.UTF_8));
            body.flush();
            until.await();
            JsonNode last = json("{choices: [{index: 0, delta: {content: %s}, finish_reason: 'stop'}]}", after);
            body.write(("data: " + last + "\n\ndata: [DONE]\n\n").getBytes(StandardCharsets.UTF_8));
        };
    }
}
