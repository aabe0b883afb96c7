package dev.toolbus.agent.api.rest.openapi;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.toolbus.agent.agents.ToolEntry;
import dev.toolbus.agent.paging.Page;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.Components;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.jspecify.annotations.Nullable;

/** Completes the scanner's schemas from the records behind them: what is required, what may be null, what is closed. */
final class RecordSchemas {
    private final Set<Class<?>> requests = new HashSet<>();
    private final Set<Class<?>> replies = new HashSet<>();

    RecordSchemas() {
        // An agent holds its entries as JSON, since one may be a plain string.
        collect(ToolEntry.class, requests);
    }

    void add(Method route) {
        Arrays.stream(route.getGenericParameterTypes()).forEach(type -> collect(type, requests));
        collect(route.getGenericReturnType(), replies);
        Arrays.stream(route.getAnnotationsByType(APIResponse.class))
                .flatMap(reply -> Arrays.stream(reply.content()))
                .forEach(content -> collect(content.schema().implementation(), replies));
    }

    void complete(Components components) {
        Map<String, Class<?>> byName = new HashMap<>();
        replies.forEach(type -> byName.put(name(type), type));
        requests.forEach(type -> byName.put(name(type), type));
        components.getSchemas().forEach((name, schema) -> {
            if (schema.getOneOf() != null) {
                schema.setType((List<SchemaType>) null);
            }
            Class<?> type = name.startsWith("Page") ? Page.class : byName.get(name);
            if (type != null && schema.getProperties() != null) {
                complete(schema, type);
            }
        });
        // The scanner takes Jackson's trees for beans.
        components.addSchema("JsonNode", OASFactory.createSchema().description("Any JSON value."));
        components.addSchema("ObjectNode", OASFactory.createSchema().addType(SchemaType.OBJECT));
        components.removeSchema("JsonNodeType");
    }

    private void complete(Schema schema, Class<?> type) {
        boolean request = requests.contains(type);
        // A reply may gain fields, so only a request is closed.
        if (request && !replies.contains(type)) {
            schema.setAdditionalPropertiesSchema(OASFactory.createSchema().booleanSchema(false));
        }
        schema.setRequired(null);
        for (RecordComponent component : type.getRecordComponents()) {
            String field = PropertyNamingStrategies.SnakeCaseStrategy.INSTANCE.translate(component.getName());
            Schema property = schema.getProperties().get(field);
            if (property == null) {
                continue;
            }
            if (property.getRef() != null) {
                property.setType((List<SchemaType>) null);
            }
            boolean nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
            if (nullable && writesNull(component)) {
                Schema nothing = OASFactory.createSchema().addType(SchemaType.NULL);
                schema.addProperty(field, OASFactory.createSchema().anyOf(List.of(property, nothing)));
            } else if (!nullable && !(request && component.getType().isPrimitive())) {
                schema.addRequired(field);
            }
        }
    }

    private static boolean writesNull(RecordComponent component) {
        JsonInclude own = component.getAccessor().getAnnotation(JsonInclude.class);
        JsonInclude rule = own == null ? component.getDeclaringRecord().getAnnotation(JsonInclude.class) : own;
        return rule != null && rule.value() == JsonInclude.Include.ALWAYS;
    }

    private static String name(Class<?> type) {
        var named = type.getAnnotation(org.eclipse.microprofile.openapi.annotations.media.Schema.class);
        return named == null || named.name().isEmpty() ? type.getSimpleName() : named.name();
    }

    private static void collect(Type type, Set<Class<?>> found) {
        if (type instanceof ParameterizedType generic) {
            collect(generic.getRawType(), found);
            Arrays.stream(generic.getActualTypeArguments()).forEach(argument -> collect(argument, found));
        } else if (type instanceof Class<?> plain && plain.isRecord() && found.add(plain)) {
            Arrays.stream(plain.getRecordComponents()).forEach(part -> collect(part.getGenericType(), found));
        }
    }
}
