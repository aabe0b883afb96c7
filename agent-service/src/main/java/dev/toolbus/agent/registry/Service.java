package dev.toolbus.agent.registry;

import dev.toolbus.agent.access.Caller;
import java.util.List;
import java.util.Optional;

/** A service with its current release. */
public record Service(String name, String team, List<String> sharedWith, Release release) {
    static final String EVERYONE = "*";

    public boolean isOpenTo(String callingTeam) {
        return team.equals(callingTeam) || sharedWith.contains(EVERYONE) || sharedWith.contains(callingTeam);
    }

    public boolean isVisibleTo(Caller caller) {
        return caller.sees(team) || isOpenTo(caller.team());
    }

    public Optional<Tool> tool(String tool) {
        return release.tools().stream().filter(own -> own.name().equals(tool)).findFirst();
    }
}
