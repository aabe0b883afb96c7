package dev.toolbus.agent.validation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.toolbus.agent.loop.journal.StorableJson;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes a parsed record's null annotations true, which Jackson does not, and its JSON fit to be stored. */
final class RequiredFields {
    private record Component(String field, Method accessor, boolean required) {}

    private static final ClassValue<List<Component>> COMPONENTS = new ClassValue<>() {
        @Override
        protected List<Component> computeValue(Class<?> type) {
            return Arrays.stream(type.getRecordComponents())
                    .map(component -> {
                        Method accessor = component.getAccessor();
                        accessor.setAccessible(true);
                        return new Component(
                                PropertyNamingStrategies.SnakeCaseStrategy.INSTANCE.translate(component.getName()),
                                accessor,
                                !component.getAnnotatedType().isAnnotationPresent(Nullable.class));
                    })
                    .toList();
        }
    };

    private RequiredFields() {}

    static void check(@Nullable Object value, String path) {
        if (value == null) {
            throw Refusal.invalid(path, path + " is missing or null; give it a value.");
        } else if (value instanceof JsonNode json) {
            StorableJson.fault(json).ifPresent(fault -> {
                throw JsonFaults.unstorable(path, fault);
            });
        } else if (value instanceof Record) {
            for (Component component : COMPONENTS.get(value.getClass())) {
                Object part = get(component.accessor(), value);
                if (part != null || component.required()) {
                    check(part, JsonFaults.child(path, component.field()));
                }
            }
        } else if (value instanceof List<?> items) {
            for (int i = 0; i < items.size(); i++) {
                check(items.get(i), path + "[" + i + "]");
            }
        } else if (value instanceof Map<?, ?> entries) {
            entries.forEach((key, entry) -> check(entry, JsonFaults.child(path, String.valueOf(key))));
        }
    }

    private static @Nullable Object get(Method accessor, Object owner) {
        try {
            return accessor.invoke(owner);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Cannot read " + accessor, e);
        }
    }
}
