package dev.toolbus.agent.access;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/** The credentials that exist before any team does. */
public final class AccessConfig {
    private AccessConfig() {}

    @ConfigMapping(prefix = "toolbus.admin")
    public interface Admin {
        Optional<String> token();
    }

    /** A worker of team {@code platform}, so that tools deployed with the platform need not hold the admin's token. */
    @ConfigMapping(prefix = "toolbus.worker")
    public interface Worker {
        Optional<String> token();
    }

    @ConfigMapping(prefix = "toolbus.oidc")
    public interface Oidc {
        /** Setting it turns OIDC on. */
        Optional<String> issuer();

        @WithDefault("toolbus")
        String audience();

        /** A claim's name, or a dotted path to a nested one. */
        @WithDefault("team")
        String teamClaim();

        @WithDefault("role")
        String roleClaim();
    }
}
