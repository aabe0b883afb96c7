package dev.toolbus.agent.boot;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.access.Teams;
import dev.toolbus.agent.agents.Agents;
import dev.toolbus.agent.model.Models;
import dev.toolbus.agent.store.TableCache;
import dev.toolbus.agent.validation.Refusal;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.smallrye.config.ConfigMapping;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Creates the teams, models and agents of a file that do not exist yet. What exists is left to the API. */
@Singleton
class Bootstrap {
    @ConfigMapping(prefix = "toolbus.bootstrap")
    public interface Settings {
        Optional<Path> file();
    }

    private static final Caller ACTOR = new Caller(Caller.PLATFORM_TEAM, Role.ADMIN, "bootstrap");

    private final Teams teams;
    private final Models models;
    private final Agents agents;

    Bootstrap(Teams teams, Models models, Agents agents) {
        this.teams = teams;
        this.models = models;
        this.agents = agents;
    }

    void start(@Observes @Priority(TableCache.STARTUP_PRIORITY + 1) StartupEvent startup, Settings settings) {
        settings.file().ifPresent(this::apply);
    }

    private void apply(Path file) {
        try {
            Seed seed = Seed.parse(Files.readAllBytes(file));
            create("team", seed.teams(), teams::exists, (name, team) -> teams.put(ACTOR, name, team));
            Set<String> seeded =
                    seed.models() == null ? Set.of() : seed.models().keySet();
            create("model", seed.models(), models::exists, (name, model) -> models.put(ACTOR, name, model, seeded));
            create(
                    "agent",
                    seed.agents(),
                    agents.namesFor(ACTOR.team())::contains,
                    (name, agent) -> agents.putUnresolved(ACTOR, name, agent));
        } catch (IOException e) {
            throw new ConfigurationException(
                    "TOOLBUS_BOOTSTRAP_FILE is %s, which cannot be read: %s".formatted(file, e));
        } catch (Refusal e) {
            throw new ConfigurationException("TOOLBUS_BOOTSTRAP_FILE %s: %s".formatted(file, e.getMessage()));
        }
    }

    private static <T> void create(
            String kind,
            @Nullable Map<String, T> written,
            Predicate<String> exists,
            BiFunction<String, T, Uni<?>> put) {
        if (written == null) {
            return;
        }
        written.forEach((name, definition) -> {
            try {
                if (!exists.test(name)) {
                    put.apply(name, definition).await().indefinitely();
                }
            } catch (Refusal e) {
                throw Refusal.of(e.kind(), "in %s %s, %s".formatted(kind, Refusal.quote(name), e.getMessage()));
            }
        });
    }
}
