package dev.toolbus.agent.api.rest.openapi;

import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.api.rest.Allowed;
import dev.toolbus.agent.registry.Services;
import dev.toolbus.agent.validation.Names;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.PathItem.HttpMethod;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.responses.APIResponses;

/** Adds to the OpenAPI file, at build time, what the plumbing does for every route: roles, errors and strict bodies. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public class ApiDocument implements OASFilter {
    private static final Map<String, String> ERRORS = Map.of(
            "400", "Invalid",
            "401", "Unauthenticated",
            "403", "Forbidden",
            "404", "NotFound",
            "429", "OverLimit",
            "503", "Unavailable");
    /** These answer 409 for a run that the replica cannot read. */
    private static final Set<String> READ_JOURNALS = Set.of("getRun", "streamRun", "getConversation");

    private static final Map<String, String> PATH_FORMS = Map.of("team", Names.FORM, "service", Services.NAME_FORM);

    @Override
    public void filterOpenAPI(OpenAPI api) {
        RecordSchemas records = new RecordSchemas();
        api.getPaths()
                .getPathItems()
                .forEach((path, item) -> item.getOperations().forEach((verb, operation) -> {
                    Method route = route(operation.getOperationId());
                    operation.setOperationId(route.getName());
                    records.add(route);
                    describeRoles(operation, route);
                    describeNames(operation);
                    describeReplies(operation, verb, route, path.startsWith("/openai"));
                }));
        records.complete(api.getComponents());
    }

    /** application.properties has the scanner name each operation {@code package.Class_method}. */
    private static Method route(String operationId) {
        int split = operationId.lastIndexOf('_');
        try {
            return Arrays.stream(Class.forName(operationId.substring(0, split), false, Allowed.class.getClassLoader())
                            .getMethods())
                    .filter(method -> method.getName().equals(operationId.substring(split + 1)))
                    .findFirst()
                    .orElseThrow();
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("Leave the operationId of a route to its method's name: " + operationId, e);
        }
    }

    private static void describeRoles(Operation operation, Method route) {
        List<String> roles = Stream.concat(
                        Stream.of(Role.ADMIN),
                        Arrays.stream(route.getAnnotation(Allowed.class).value()))
                .distinct()
                .map(Role::label)
                .toList();
        String about = Objects.requireNonNullElse(operation.getDescription(), "");
        operation.setDescription((about + "\n\nRoles: " + String.join(", ", roles) + ".").strip());
    }

    private static void describeNames(Operation operation) {
        for (Parameter parameter : Objects.requireNonNullElse(operation.getParameters(), List.<Parameter>of())) {
            String form = PATH_FORMS.get(parameter.getName());
            if (form != null) {
                parameter.getSchema().setPattern(form);
            }
        }
    }

    private static void describeReplies(Operation operation, HttpMethod verb, Method route, boolean openAi) {
        APIResponses replies = operation.getResponses();
        APIResponse ok = replies.getAPIResponse("200");
        if (verb == HttpMethod.PUT && route.getGenericReturnType().getTypeName().contains("RestResponse")) {
            replies.addAPIResponse(
                    "201", OASFactory.createAPIResponse().description("Created").content(ok.getContent()));
        }
        Stream.concat(ERRORS.entrySet().stream(), changeErrors(operation, verb))
                .sorted(Map.Entry.comparingByKey())
                .forEach(error -> replies.addAPIResponse(
                        error.getKey(), OASFactory.createAPIResponse().ref(openAi ? "OpenAiError" : error.getValue())));
    }

    private static Stream<Map.Entry<String, String>> changeErrors(Operation operation, HttpMethod verb) {
        return Stream.concat(
                verb == HttpMethod.GET && !READ_JOURNALS.contains(operation.getOperationId())
                        ? Stream.empty()
                        : Stream.of(Map.entry("409", "Conflict")),
                operation.getRequestBody() == null ? Stream.empty() : Stream.of(Map.entry("413", "TooLarge")));
    }
}
