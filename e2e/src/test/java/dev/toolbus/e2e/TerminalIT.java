package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Answer.call;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static dev.toolbus.e2e.harness.Json.parse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Command.Result;
import dev.toolbus.e2e.harness.Keys;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The commands that talk to an agent. */
class TerminalIT {
    private final Stack stack = Stack.shared();
    private final Api api = stack.api();
    private final ScriptedModel model = new ScriptedModel(api);

    @AfterEach
    void closeModel() {
        model.close();
    }

    @Test
    void pipedChatKeepsOneConversationAndPrintsPlainAnswers() {
        model.then(text("Hello \033[2J"))
                .thenFrom(request -> text(String.join("|", each(request.path("messages"), "role"))));

        Result result = stack.toolbus("chat", "--agent", model.agent(json("{}")))
                .input("Cześć\n\nagain\n")
                .run();

        assertThat(result.out().lines()).containsExactly("Hello \\u001b[2J", "user|assistant|user");
        assertThat(result.err()).doesNotContain("\033");
        assertThat(result.exitCode()).isZero();
    }

    @Test
    void aFailedRunHasItsOwnExitCodeAndIsListed() {
        model.then(Answer.raw(400, "application/json", "{\"error\": {\"message\": \"no such model\"}}"));
        String agent = model.agent(json("{}"));

        Result result = stack.toolbus("ask", "--json", "--agent", agent, "Kraków?")
                .env("LC_ALL", "C")
                .run();

        assertThat(parse(result.out()).path("error").asText()).contains("no such model");
        assertThat(result.exitCode()).isEqualTo(3);
        assertThat(stack.toolbus("runs", "--agent", agent).run().out()).containsSubsequence(agent, "failed", "Kraków?");
    }

    @Test
    void withNobodyToAskARunIsLeftWaitingForApproval() {
        model.then(call("calculator", json("{expression: '1 + 1'}"))).then(text("Done."));

        Result result = stack.toolbus("ask", "--json", "--agent", cautiousAgent(), "Add")
                .run();

        assertThat(result.exitCode()).isEqualTo(5);
        JsonNode waiting = parse(result.out());
        String run = waiting.path("id").asText();
        stack.toolbus("runs", "approve", run, waiting.at("/tool_calls/0/id").asText())
                .run();
        assertThat(each(api.awaitRun(run, "completed").path("tool_calls"), "status"))
                .containsExactly("succeeded");
    }

    @Test
    void inATerminalChatAsksForApprovalAndCtrlCCancelsOnlyTheRun() {
        try (var worker = new RawWorker(stack)
                .tool(json("{name: 'wait', effect: 'read_only'}"))
                .start()) {
            model.then(call("calculator", json("{expression: '1 + 1'}")))
                    .thenFrom(request -> text(
                            "Told: " + ScriptedModel.lastResults(request).get(0).contains("too dear")))
                    .then(call("wait", json("{}")))
                    .then(text("Still here."));
            String agent = model.agent(
                    json("{tools: [{tool: 'calculator/calculator', approval: true}, %s]}", worker.service()));
            Keys chat = stack.toolbus("chat", "--agent", agent).startInTerminal();

            chat.after(agent + ">").type("Add\r");
            chat.after("Approve?").type("n\r");
            chat.after("Reason").type("too dear\r");
            chat.after("Told: true").after(agent + ">").type("Wait\r");
            String run = worker.nextCall().path("run_id").asText();
            chat.type("\003");
            api.awaitRun(run, "cancelled");
            chat.after("cancelled").after(agent + ">").type("Hello?\r");
            chat.after("Still here.").after(agent + ">").type("\004");

            assertThat(chat.command().await().exitCode()).isZero();
        }
    }

    private String cautiousAgent() {
        return model.agent(json("{tools: [{tool: 'calculator/calculator', approval: true}]}"));
    }
}
