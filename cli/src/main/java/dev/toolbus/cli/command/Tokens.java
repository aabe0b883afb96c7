package dev.toolbus.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.client.Api;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.terminal.Screen;
import dev.toolbus.cli.terminal.Screen.Style;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "token", description = "Create, list and revoke a team's tokens.")
public final class Tokens extends ClientCommand {
    @Command(name = "create", description = "Print a new token. It is shown only this once.")
    void create(
            @Mixin Team team,
            @Option(names = "--role", required = true, paramLabel = "ROLE", description = "owner, runner or worker.")
                    String role,
            @Option(names = "--description", paramLabel = "TEXT", description = "What the token is for.") @Nullable
                    String description) {
        ObjectNode request = Json.object().put("role", role);
        JsonNode token =
                data.api().post(team.tokens(), description == null ? request : request.put("description", description));
        if (json.wanted) {
            Screen.OUT.json(token);
        } else {
            Screen.ERR.line(Style.DIM, "Created " + token.path("id").asText() + ". Its secret is not shown again:");
            Screen.OUT.line(token.path("token").asText());
        }
    }

    @Command(name = "list", description = "List tokens, without their secrets.")
    void list(@Mixin Team team) {
        new Listing(team.tokens(), Integer.MAX_VALUE, json)
                .print(data.api(), "The team has no tokens.", "id", "role", "created_at", "description");
    }

    @Command(name = "revoke", description = "Revoke a token by its id.")
    void revoke(@Mixin Team team, @Parameters(paramLabel = "ID") String id) {
        data.api().delete(team.tokens() + Api.path("/{}", id));
        Screen.ERR.line("Revoked " + id);
    }

    static final class Team {
        @Option(names = "--team", required = true, paramLabel = "TEAM", description = "The team.")
        private String name = "";

        String tokens() {
            return Api.path("/v1/teams/{}/tokens", name);
        }
    }
}
