package dev.toolbus.sdk;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.sdk.internal.ToolbusConfig;
import io.smallrye.config.WithDefault;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a release promises to tool authors. A line may be added here on purpose; none may change or go. */
class SurfaceTest {
    private static final Set<String> GENERATED = Set.of("equals", "hashCode", "toString", "values", "valueOf");

    @Test
    void types() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/main/java/dev/toolbus/sdk"))) {
            assertThat(files.map(file -> file.getFileName().toString().replace(".java", "")))
                    .containsExactlyInAnyOrder("CallContext", "Effect", "Param", "Tool", "ToolException", "internal");
        }
    }

    @Test
    void annotations() {
        assertThat(members(Tool.class))
                .containsExactly(
                        "Effect effect() = UNSAFE",
                        "String description()",
                        "String name() = ",
                        "boolean approval() = false",
                        "boolean ownerOnly() = false",
                        "int timeoutMs() = 30000");
        assertThat(members(Effect.class)).containsExactly("IDEMPOTENT", "READ_ONLY", "UNSAFE");
        assertThat(members(Param.class))
                .containsExactly(
                        "String value()",
                        "double max() = Infinity",
                        "double min() = -Infinity",
                        "int maxItems() = 2147483647",
                        "int maxLength() = 2147483647",
                        "int minItems() = 0",
                        "int minLength() = 0");
    }

    @Test
    void contextAndException() {
        assertThat(members(CallContext.class))
                .containsExactly(
                        "Instant deadline()",
                        "Optional<String> user()",
                        "String idempotencyKey()",
                        "String runId()",
                        "String team()",
                        "String toolCallId()",
                        "new(Optional<String> user, String team, String idempotencyKey, Instant deadline,"
                                + " String runId, String toolCallId)");
        assertThat(members(ToolException.class))
                .containsExactly(
                        "ToolException retryable(String message)",
                        "ToolException retryable(String message, Throwable cause)",
                        "boolean isRetryable()",
                        "new(String message)",
                        "new(String message, Throwable cause)");
    }

    @Test
    void settings() {
        assertThat(members(ToolbusConfig.class))
                .containsExactly(
                        "Duration drainTimeout() = 25s",
                        "Optional<List<String>> sharedWith()",
                        "Optional<List<URI>> url()",
                        "Optional<String> data()",
                        "Optional<String> token()",
                        "String service()",
                        "boolean force() = false",
                        "int concurrency() = 64");
    }

    private static List<String> members(Class<?> type) {
        assertThat(type.getClasses()).allMatch(nested -> nested.getDeclaringClass() != type);
        return Stream.<Member[]>of(type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
                .flatMap(Arrays::stream)
                .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
                .filter(member -> !GENERATED.contains(member.getName()))
                .map(SurfaceTest::describe)
                .sorted()
                .toList();
    }

    private static String describe(Member member) {
        if (member instanceof Method method) {
            WithDefault setting = method.getAnnotation(WithDefault.class);
            Object fallback = setting == null ? method.getDefaultValue() : setting.value();
            return name(method.getGenericReturnType()) + " " + method.getName() + parameters(method)
                    + (fallback == null ? "" : " = " + fallback);
        }
        return member instanceof Constructor<?> constructor ? "new" + parameters(constructor) : member.getName();
    }

    private static String parameters(Executable executable) {
        return Arrays.stream(executable.getParameters())
                .map(parameter -> name(parameter.getParameterizedType()) + " " + parameter.getName())
                .collect(joining(", ", "(", ")"));
    }

    private static String name(Type type) {
        return type.getTypeName().replaceAll("\\w+\\.", "");
    }
}
