package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.Role;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Provider;
import java.util.List;

/** Enforces {@link Allowed}. Annotations are read once, at start-up. */
@Provider
public class RoleCheck implements DynamicFeature {
    private final Requester requester;

    RoleCheck(Requester requester) {
        this.requester = requester;
    }

    @Override
    public void configure(ResourceInfo route, FeatureContext context) {
        Allowed allowed = route.getResourceMethod().getAnnotation(Allowed.class);
        if (allowed == null) {
            throw new IllegalStateException(route.getResourceMethod() + " must say who is @Allowed to call it");
        }
        List<Role> roles = List.of(allowed.value());
        context.register(new ContainerRequestFilter() {
            @Override
            public void filter(ContainerRequestContext request) {
                requester.caller().require(roles);
            }
        });
    }
}
