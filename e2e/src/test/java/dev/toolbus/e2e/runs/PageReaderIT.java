package dev.toolbus.e2e.runs;

import static dev.toolbus.e2e.harness.Answer.call;
import static dev.toolbus.e2e.harness.Answer.calls;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Answer.toolCall;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static dev.toolbus.e2e.harness.ScriptedModel.lastResults;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.io.IOException;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class PageReaderIT {
    private static final String PAGE = """
            <html><head><title>Our team</title></head><body><h1>Our team</h1>
            <p>Zoë O&#39;Neil is our engineer.</p><p>Łucja Wójcik is our baker.</p></body></html>""";
    private static final Pattern PERSON = Pattern.compile("(\\p{Lu}\\p{L}+) ([\\p{L}']+) is our (\\w+)");

    private final Stack stack = Stack.shared();
    /** The shared stack's own page tool refuses loopback addresses. */
    private final String web = Names.unique("web");

    private final String people = Names.unique("people");

    @Test
    void theExampleAgentFilesEveryoneOnAPageThroughThePythonTool() throws IOException {
        String database = Command.scratch("people").resolve("people.db").toString();
        try (ToolProcess addressBook = new ToolProcess(
                        stack,
                        ToolProcess.python("examples/people/people.py"),
                        people,
                        Map.of("PEOPLE_DATABASE", database));
                ToolProcess pageTool = new ToolProcess(
                        stack, ToolProcess.quarkus("tool-web"), web, Map.of("WEB_ALLOW_PRIVATE", "true"));
                Loopback site =
                        new Loopback(exchange -> Loopback.reply(exchange, 200, "text/html; charset=utf-8", PAGE));
                ScriptedModel model = new ScriptedModel(stack.api())) {
            addressBook.awaitReady();
            pageTool.awaitReady();
            ExampleFile.apply(
                    stack,
                    "people/agent.yaml",
                    model.name(),
                    file -> file.replace("[web/read_page, people]", "[%s/read_page, %s]".formatted(web, people)));
            model.then(call("read_page", json("{url: %s}", site.url())))
                    .thenFrom(request -> addEveryoneIn(lastResults(request).get(0)))
                    .then(text("Filed."));

            JsonNode run = stack.api().run("page-reader", "File the people on " + site.url());

            assertThat(each(run.path("tool_calls"), "status")).containsExactly("succeeded", "succeeded", "succeeded");
            JsonNode filed = stack.api().call(people, "list_people", json("{}")).at("/output/people");
            assertThat(each(filed, "name")).containsExactlyInAnyOrder("Zoë", "Łucja");
            assertThat(each(filed, "surname")).containsExactlyInAnyOrder("O'Neil", "Wójcik");
            assertThat(each(filed, "job_title")).containsExactlyInAnyOrder("engineer", "baker");
        }
    }

    private static Answer addEveryoneIn(String page) {
        return calls(PERSON.matcher(page)
                .results()
                .map(found -> toolCall(
                        Names.unique("call"),
                        "add_person",
                        json("{name: %s, surname: %s, job_title: %s}", found.group(1), found.group(2), found.group(3))))
                .toArray(JsonNode[]::new));
    }
}
