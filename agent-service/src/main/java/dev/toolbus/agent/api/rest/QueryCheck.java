package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Provider;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.List;
import org.jboss.resteasy.reactive.RestQuery;

/**
 * A change under /v1 is refused if it has an unknown query parameter: it may be a misspelt {@code dry_run} or
 * {@code team}.
 */
@Provider
public class QueryCheck implements DynamicFeature {
    @Override
    public void configure(ResourceInfo route, FeatureContext context) {
        boolean ours =
                route.getResourceClass().getAnnotation(Path.class).value().startsWith("/v1");
        if (!ours || route.getResourceMethod().isAnnotationPresent(GET.class)) {
            return;
        }
        List<String> known = new ArrayList<>();
        for (Parameter parameter : route.getResourceMethod().getParameters()) {
            RestQuery query = parameter.getAnnotation(RestQuery.class);
            if (query != null) {
                known.add(query.value().isEmpty() ? parameter.getName() : query.value());
            }
        }
        context.register(new ContainerRequestFilter() {
            @Override
            public void filter(ContainerRequestContext request) {
                request.getUriInfo().getQueryParameters().keySet().forEach(name -> check(name, known));
            }
        });
    }

    private static void check(String name, List<String> known) {
        if (!known.contains(name)) {
            throw Refusal.of(
                    Refusal.Kind.INVALID,
                    "Unknown query parameter %s, so nothing was changed. This route takes: %s."
                            .formatted(Refusal.quote(name), Names.list(known)));
        }
    }
}
