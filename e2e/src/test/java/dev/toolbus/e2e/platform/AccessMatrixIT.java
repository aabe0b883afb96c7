package dev.toolbus.e2e.platform;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;

/** Holds every route and gRPC method to access-matrix.txt, and that file to what the server says it serves. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AccessMatrixIT {
    private record Rule(String verb, String target, String roles, String stranger, String body) {
        String name() {
            return verb + " " + target;
        }
    }

    private static final Map<String, Integer> AS_HTTP =
            Map.of("UNAUTHENTICATED", 401, "PERMISSION_DENIED", 403, "NOT_FOUND", 404, "FAILED_PRECONDITION", 409);

    private final Map<String, String> values = new HashMap<>();
    private final Map<String, Api> members = new HashMap<>();
    private final List<String> secrets = new ArrayList<>();
    private List<Rule> rules;
    private Api admin;
    private Api stranger;
    private Grpc grpc;
    private ScriptedModel model;

    @BeforeAll
    void giveATeamOneOfEverything() throws Exception {
        rules = readRules();
        admin = Stack.shared().api();
        grpc = new Grpc(admin);
        String team = Names.unique("team");
        List.of("owner", "runner", "worker").forEach(role -> members.put(role, admin.asNew(team, role)));
        stranger = admin.asNew(Names.unique("other"), "owner");
        Api owner = members.get("owner");
        String service = Names.unique("private");
        owner.put("/v1/services/" + service, json("{tools: [{name: 'open', approval: true}]}"));
        model = new ScriptedModel(admin).always(request -> Answer.call("open", "{}"));
        String agent = model.agent(owner, json("{tools: [%s]}", service));
        JsonNode run = owner.run(agent, "Open it");
        values.putAll(Map.of(
                "{team}", team,
                "{service}", service,
                "{agent}", agent,
                "{model}", model.name(),
                "{run}", run.path("id").asText(),
                "{call}", run.at("/tool_calls/0/id").asText(),
                "{conversation}", run.path("conversation_id").asText(),
                "{token}",
                        owner.post("/v1/teams/" + team + "/tokens", json("{role: 'runner'}"))
                                .path("id")
                                .asText()));
        secrets.addAll(List.of(team, service, agent, values.get("{run}"), values.get("{conversation}"), model.url()));
    }

    @AfterAll
    void close() {
        grpc.close();
        model.close();
    }

    @Test
    void theMatrixCoversEveryRouteAndMethod() {
        List<String> served = new ArrayList<>();
        admin.get("/q/openapi?format=json")
                .path("paths")
                .forEachEntry((path, item) -> item.fieldNames()
                        .forEachRemaining(verb -> served.add(verb.toUpperCase(Locale.ROOT) + " " + shape(path))));
        grpc.methods().stream()
                .filter(method -> !method.startsWith("Health/"))
                .forEach(method -> served.add("GRPC " + method));

        assertThat(rules.stream().map(rule -> shape(rule.name()))).containsExactlyInAnyOrderElementsOf(served);
    }

    @TestFactory
    Stream<DynamicTest> refusesNoTokenTheWrongRoleAndAnotherTeam() {
        return rules.stream().map(rule -> DynamicTest.dynamicTest(rule.name(), () -> check(rule)));
    }

    private void check(Rule rule) throws IOException {
        assertThat(send(admin.as(null), rule).status()).as("no token").isEqualTo(401);
        assertThat(send(admin.as("tb_unknown"), rule).status())
                .as("an unknown token")
                .isEqualTo(401);
        for (Map.Entry<String, Api> member : members.entrySet()) {
            if (!rule.roles().contains(member.getKey())) {
                assertThat(send(member.getValue(), rule).status())
                        .as(member.getKey())
                        .isEqualTo(403);
            } else if (rule.verb().equals("GET") && !rule.target().endsWith("/events")) {
                assertThat(send(member.getValue(), rule).status())
                        .as(member.getKey())
                        .isEqualTo(200);
            }
        }
        Api.Reply reply = send(stranger, rule);
        if (rule.stranger().equals("own")) {
            assertThat(reply.status())
                    .as("another team: " + reply.text())
                    .isNotIn(401, 403)
                    .isLessThan(500);
            assertThat(reply.text()).doesNotContain(secrets.toArray(String[]::new));
        } else {
            assertThat(reply.status()).as("another team: " + reply.text()).isEqualTo(Integer.parseInt(rule.stranger()));
        }
    }

    private Api.Reply send(Api as, Rule rule) throws IOException {
        JsonNode body = rule.body().isEmpty() ? null : json(filled(rule.body()));
        if (!rule.verb().equals("GRPC")) {
            return as.send(rule.verb(), filled(rule.target()), body);
        }
        try {
            return new Api.Reply(200, null, grpc.stream(as, rule.target(), body).toString());
        } catch (StatusRuntimeException refused) {
            return new Api.Reply(
                    AS_HTTP.getOrDefault(refused.getStatus().getCode().name(), 500), null, refused.getMessage());
        }
    }

    private String filled(String template) {
        String text = template;
        for (Map.Entry<String, String> value : values.entrySet()) {
            text = text.replace(value.getKey(), value.getValue());
        }
        return text;
    }

    private static String shape(String path) {
        return path.replaceAll("\\{\\w+}", "{}")
                .replace("/tools/open", "/tools/{}")
                .replace("/instances/i", "/instances/{}");
    }

    private static List<Rule> readRules() throws IOException {
        try (InputStream file = AccessMatrixIT.class.getResourceAsStream("/access-matrix.txt")) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .map(line -> (line + " ").split(" +", 5))
                    .map(cells -> new Rule(cells[0], cells[1], cells[2], cells[3], cells[4].strip()))
                    .toList();
        }
    }
}
