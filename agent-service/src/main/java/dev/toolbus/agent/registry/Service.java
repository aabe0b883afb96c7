package dev.toolbus.agent.registry;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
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

    /** The tools for agents and searches: all but those that only the owner may call. */
    public List<Tool> offered() {
        return release.offered().tools();
    }

    /** Among those {@link #offered}. */
    public Optional<Tool> tool(String tool) {
        return find(tool).filter(found -> !found.ownerOnly());
    }

    /** Only an owner of the service's team gets an owner-only tool. Other teams find none. */
    Optional<Tool> toolFor(Caller caller, String tool) {
        Optional<Tool> found = caller.sees(team) ? find(tool) : tool(tool);
        found.filter(Tool::ownerOnly).ifPresent(upkeep -> caller.require(List.of(Role.OWNER)));
        return found;
    }

    private Optional<Tool> find(String tool) {
        return release.tools().stream().filter(own -> own.name().equals(tool)).findFirst();
    }
}
