package dev.toolbus.sdk.internal.methods;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.sdk.CallContext;
import dev.toolbus.sdk.Tool;
import dev.toolbus.sdk.ToolException;
import dev.toolbus.sdk.internal.spi.Invocation;
import dev.toolbus.sdk.internal.spi.ServedTool;
import io.smallrye.mutiny.Uni;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** One {@code @Tool} method of a bean. */
final class ToolMethod implements ServedTool.Binder {
    private final Object bean;
    private final Method method;
    private final List<Property> properties = new ArrayList<>();
    private final List<BiFunction<ObjectNode, CallContext, @Nullable Object>> parameters = new ArrayList<>();
    private final List<String> names;

    static List<ServedTool> allOf(Class<?> type, Object bean) {
        return Arrays.stream(type.getDeclaredMethods())
                .filter(method -> method.isAnnotationPresent(Tool.class) && !method.isBridge())
                .map(method -> serve(bean, method))
                .toList();
    }

    private static ServedTool serve(Object bean, Method method) {
        Tool tool = method.getAnnotation(Tool.class);
        try {
            ToolMethod binder = new ToolMethod(bean, method);
            return new ServedTool(
                    tool.name().isEmpty() ? ToolJson.snakeCase(method.getName()) : tool.name(),
                    tool.description(),
                    Schemas.of(binder.properties),
                    tool.effect(),
                    tool.timeoutMs(),
                    tool.approval(),
                    tool.ownerOnly(),
                    binder);
        } catch (IllegalArgumentException e) {
            throw new IllegalStateException("%s.%s cannot be a tool: %s."
                    .formatted(method.getDeclaringClass().getSimpleName(), method.getName(), e.getMessage()));
        }
    }

    private ToolMethod(Object bean, Method method) {
        // A bean's proxy does not pass a private call on: it would run on an instance with nothing injected.
        if (Modifier.isPrivate(method.getModifiers())) {
            throw new IllegalArgumentException("it is private. Make it public");
        }
        Class<?> output = method.getReturnType();
        if (CompletionStage.class.isAssignableFrom(output) || Flow.Publisher.class.isAssignableFrom(output)) {
            throw new IllegalArgumentException(
                    "it returns a %s. Return the value itself, or a Uni of it".formatted(output.getSimpleName()));
        }
        this.bean = bean;
        this.method = method;
        method.setAccessible(true);
        for (Parameter parameter : method.getParameters()) {
            if (parameter.getType() == CallContext.class) {
                parameters.add((arguments, context) -> context);
            } else {
                Property property = Property.of(parameter);
                Argument argument = new Argument(property);
                properties.add(property);
                parameters.add((arguments, context) -> argument.read(arguments));
            }
        }
        this.names = properties.stream().map(Property::name).toList();
    }

    @Override
    public Invocation bind(ObjectNode arguments, CallContext context) {
        // Ignoring an argument that a newer release added would do something other than what was asked.
        arguments.fieldNames().forEachRemaining(name -> {
            if (!names.contains(name)) {
                throw new ToolException("There is no argument '%s'. The arguments are %s.".formatted(name, names));
            }
        });
        @Nullable Object[] values = new Object[parameters.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = parameters.get(i).apply(arguments, context);
        }
        return method.getReturnType() == Uni.class
                ? new Invocation.Async(() -> invokeAsync(values))
                : new Invocation.Blocking(() -> invoke(values));
    }

    private Uni<?> invokeAsync(@Nullable Object[] values) {
        try {
            return (Uni<?>) invoke(values);
        } catch (Exception e) {
            return Uni.createFrom().failure(e);
        }
    }

    private Object invoke(@Nullable Object[] values) throws Exception {
        try {
            return method.invoke(bean, values);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof Exception thrown ? thrown : e;
        }
    }
}
