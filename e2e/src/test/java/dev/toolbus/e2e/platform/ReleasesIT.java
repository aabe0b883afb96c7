package dev.toolbus.e2e.platform;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Stack;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;

class ReleasesIT {
    private static final JsonNode FIRST = json("{tools: [{name: 'a'}, {name: 'b'}]}");
    private static final JsonNode SECOND = json("{tools: [{name: 'a'}, {name: 'b', description: 'B'}, {name: 'c'}]}");

    private final Stack stack = Stack.shared();
    private final String team = Names.unique("team");
    private final Api owner = stack.api().asNew(team, "owner");
    private final String name = Names.unique("service");
    private final String service = "/v1/services/" + name;

    @Test
    void onlyAChangedToolGetsANewVersionAndADryRunChangesNothing() {
        assertThat(owner.send("PUT", service + "?dry_run=true", FIRST).status()).isEqualTo(200);
        assertThat(owner.send("PUT", service, FIRST).status()).isEqualTo(201);
        assertThat(versions(owner.put(service, FIRST))).containsExactly("1", "1");
        assertThat(versions(owner.put(service + "?dry_run=true", SECOND))).containsExactly("1", "2", "1");
        assertThat(owner.send("PUT", service + "?dry_run=1", SECOND).status()).isEqualTo(400);
        assertThat(owner.send("PUT", service + "?dry-run=true", SECOND).detail())
                .contains("'dry-run'", "'dry_run'");
        assertThat(owner.send("DELETE", service + "?dry_run=true", null).detail())
                .contains("'dry_run'", "nothing was changed");
        assertThat(release()).isEqualTo(1);

        assertThat(versions(owner.put(service, SECOND))).containsExactly("1", "2", "1");
        assertThat(each(owner.get(service + "/releases").path("items"), "number"))
                .containsExactly("2", "1");
    }

    @Test
    void aBreakingChangeNamesItselfAndTheAgentsUnlessForced() {
        owner.put(service, SECOND);
        owner.put("/v1/agents/needs-c", json("{tools: [%s]}", name + "/c"));
        owner.put("/v1/agents/needs-a", json("{tools: [%s]}", name + "/a"));

        for (String query : List.of("", "?dry_run=true")) {
            Api.Reply refused = owner.send("PUT", service + query, FIRST);
            assertThat(refused.status()).isEqualTo(409);
            assertThat(refused.detail())
                    .contains("tool 'c' was removed", team + "/needs-c")
                    .doesNotContain("needs-a");
        }
        assertThat(owner.put(service + "?force=true", FIRST)
                        .at("/affected_agents/0")
                        .asText())
                .isEqualTo(team + "/needs-c");
        assertThat(owner.get("/v1/agents/needs-c").at("/problems/0").asText()).contains("'c'");
        assertThat(owner.get("/v1/audit?limit=1").at("/items/0/detail").asText())
                .contains("forced: tool 'c' was removed");
    }

    @Test
    void oldAndNewInstancesOverlapWithoutFlappingAndARollbackNeedsNoRequest() {
        register("old-1", FIRST);
        register("new-1", SECOND);

        assertThat(register("old-2", FIRST).at("/versions/b").asInt()).isEqualTo(1);
        owner.put(service + "/instances/old-1", json("{release: 1}"));
        assertThat(release()).isEqualTo(2);
        assertThat(owner.get(service).path("instances").asInt()).isEqualTo(3);

        owner.delete(service + "/instances/new-1");
        assertThat(release()).isEqualTo(1);
        register("new-2", SECOND);
        assertThat(release()).isEqualTo(2);
        assertThat(each(owner.get("/v1/audit?limit=4").path("items"), "action"))
                .containsExactly(
                        "service.rolled_forward", "service.rolled_back", "service.released", "service.released");
    }

    @Test
    void aReleaseByPutOutlastsTheHeartbeatsOfOlderInstances() {
        register("old", FIRST);
        owner.put(service, SECOND);
        owner.put(service + "/instances/old", json("{release: 1}"));

        assertThat(each(owner.get("/v1/audit?limit=1").path("items"), "action")).containsExactly("service.released");
        assertThat(owner.send("PUT", service + "/instances/old", json("{release: 2}"))
                        .status())
                .isEqualTo(404);
    }

    @Test
    void anInstanceThatFallsSilentStopsCounting() {
        assertThat(owner.put(service, FIRST).path("release").asInt()).isEqualTo(1);
        assertThat(owner.get(service).path("last_seen").isNull()).isTrue();
        register("one", FIRST);
        assertThat(owner.get(service + "/tools/a").path("live").asBoolean()).isTrue();

        JsonNode silent = eventually()
                .until(() -> owner.get(service), seen -> !seen.path("live").asBoolean());
        assertThat(silent.path("last_seen").isTextual()).isTrue();
    }

    @Test
    void aServiceInUseCannotBeDeletedAndADeletedOneTakesItsTopic() {
        String topic = owner.put(service, FIRST).path("topic").asText();
        owner.put("/v1/agents/user", json("{tools: [%s]}", name));

        assertThat(owner.send("DELETE", service, null).detail()).contains(team + "/user");
        owner.delete("/v1/agents/user");
        try (Admin kafka = Admin.create(Map.of("bootstrap.servers", stack.kafka()))) {
            eventually().until(() -> kafka.listTopics().names().get().contains(topic));
            owner.delete(service);
            eventually().until(() -> !kafka.listTopics().names().get().contains(topic));
        }
        assertThat(owner.send("GET", service, null).status()).isEqualTo(404);
    }

    @Test
    void theHistoryShowsOwnerOnlyToolsToNoOtherTeam() {
        String otherTeam = Names.unique("team");
        Api other = stack.api().asNew(otherTeam, "owner");
        owner.put(
                service,
                json("{tools: [{name: 'a'}, {name: 'wipe', owner_only: true}], shared_with: [%s]}", otherTeam));

        assertThat(each(owner.get(service + "/releases").at("/items/0/tools"), "name"))
                .containsExactly("a", "wipe");
        assertThat(each(other.get(service + "/releases").at("/items/0/tools"), "name"))
                .containsExactly("a");
    }

    @Test
    void anyTextSurvivesStorageAndReachesTheOtherReplica() {
        String text = "nul \0, emoji 🍕 and 'quotes'";
        owner.put(service, json("{tools: [{name: 'a', description: %s}]}", text));
        owner.put("/v1/agents/any", json("{system_prompt: %s}", text));

        Api other = stack.api(1).as(owner.token());
        eventually()
                .until(() -> other.send("GET", "/v1/agents/any", null).status() == 200
                        && other.send("GET", service, null).status() == 200);
        assertThat(other.get(service).at("/tools/0/description").asText()).isEqualTo(text);
        assertThat(other.get("/v1/agents/any").path("system_prompt").asText()).isEqualTo(text);
    }

    private JsonNode register(String instance, JsonNode definition) {
        return owner.post(service + "/instances", json("{instance_id: %s, definition: %s}", instance, definition));
    }

    private int release() {
        return owner.get(service).path("release").asInt();
    }

    private static List<String> versions(JsonNode registration) {
        return each(registration.path("tools"), "version");
    }
}
