package dev.toolbus.sdk.internal.methods;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JavaType;
import dev.toolbus.sdk.Param;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A named value in the arguments: a parameter of the method, or a component of a record. */
record Property(
        String name,
        JavaType type,
        boolean required,
        @Nullable Param param) {
    static Property of(Parameter parameter) {
        if (!parameter.isNamePresent()) {
            throw new IllegalArgumentException(
                    "its parameters have no names. Compile with -parameters (maven.compiler.parameters=true)");
        }
        return new Property(
                name(parameter.getName(), parameter.getAnnotation(JsonProperty.class)),
                ToolJson.MAPPER.constructType(parameter.getParameterizedType()),
                isRequired(parameter.getType(), parameter, parameter.getAnnotatedType()),
                parameter.getAnnotation(Param.class));
    }

    static Property of(RecordComponent component, JavaType owner) {
        return new Property(
                name(component.getName(), component.getAccessor().getAnnotation(JsonProperty.class)),
                ToolJson.MAPPER.getTypeFactory().resolveMemberType(component.getGenericType(), owner.getBindings()),
                isRequired(component.getType(), component.getAccessor(), component.getAnnotatedType()),
                component.getAnnotation(Param.class));
    }

    private static String name(String javaName, @Nullable JsonProperty renamed) {
        return renamed == null || renamed.value().isEmpty() ? ToolJson.snakeCase(javaName) : renamed.value();
    }

    /** JSpecify's {@code @Nullable} is on the type, and Jakarta's on the declaration. */
    private static boolean isRequired(Class<?> type, AnnotatedElement declaration, AnnotatedType use) {
        return type != Optional.class
                && Stream.of(declaration.getAnnotations(), use.getAnnotations())
                        .flatMap(Arrays::stream)
                        .noneMatch(annotation ->
                                annotation.annotationType().getSimpleName().equals("Nullable"));
    }
}
