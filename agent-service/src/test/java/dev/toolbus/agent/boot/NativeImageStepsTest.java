package dev.toolbus.agent.boot;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.runs.Run;
import dev.toolbus.agent.validation.StrictJson;
import dev.toolbus.protocol.CallRecord;
import dev.toolbus.protocol.Json;
import io.modelcontextprotocol.modern.McpSchema;
import jakarta.ws.rs.HttpMethod;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jboss.jandex.Index;
import org.junit.jupiter.api.Test;

/** Finds the serialised types by how they are used, which is not how the build step picks them. */
class NativeImageStepsTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.toolbus.agent");

    @Test
    void everySerialisedTypeIsRegistered() {
        Set<Class<?>> serialised =
                reachedFrom(Stream.of(ofRoutes(), namedBesideJson(), annotatedForJackson(), Stream.of(CallRecord.class))
                        .flatMap(types -> types));

        assertThat(serialised).contains(Run.class, Plan.class, Entry.CallEnded.class, Message.User.class);
        assertThat(serialised.stream().filter(type -> !isRegistered(type)))
                .as("types that a native image could not read or write: make them records")
                .isEmpty();
    }

    @Test
    void classesThatLibrariesFindByReflectionAreRegistered() throws ClassNotFoundException {
        assertThat(isRegistered(Class.forName("com.github.benmanes.caffeine.cache.WSMS")))
                .isTrue();
        assertThat(isRegistered(Class.forName("org.apache.lucene.analysis.tokenattributes.FlagsAttributeImpl")))
                .isTrue();
        assertThat(isRegistered(McpSchema.CallToolResult.class)).isTrue();
        assertThat(isRegistered(NativeImageSteps.class)).isFalse();
    }

    /** Replies and bodies. A parameter with an annotation comes from the URL or a header. */
    private static Stream<Class<?>> ofRoutes() {
        return CLASSES.stream()
                .flatMap(type -> type.getMethods().stream())
                .filter(method -> method.isMetaAnnotatedWith(HttpMethod.class))
                .flatMap(route -> Stream.concat(
                        Stream.of(route.getReturnType()),
                        route.getParameters().stream()
                                .filter(parameter -> parameter.getAnnotations().isEmpty())
                                .map(parameter -> parameter.getType())))
                .flatMap(type -> type.getAllInvolvedRawTypes().stream())
                .map(JavaClass::reflect);
    }

    /** The class literals on a line that calls the JSON helpers. */
    private static Stream<Class<?>> namedBesideJson() {
        return CLASSES.stream()
                .flatMap(type -> type.getMethodCallsFromSelf().stream())
                .filter(call -> call.getTargetOwner().isEquivalentTo(Json.class)
                        || call.getTargetOwner().isEquivalentTo(StrictJson.class))
                .flatMap(call -> call.getOrigin().getReferencedClassObjects().stream()
                        .filter(literal -> literal.getLineNumber() == call.getLineNumber()))
                .map(literal -> literal.getValue().getBaseComponentType().reflect());
    }

    private static Stream<Class<?>> annotatedForJackson() {
        return CLASSES.stream()
                .filter(type -> Stream.concat(
                                type.getAnnotations().stream(),
                                type.getMembers().stream().flatMap(member -> member.getAnnotations().stream()))
                        .anyMatch(
                                annotation -> annotation.getRawType().getName().contains(".jackson.")))
                .map(JavaClass::reflect);
    }

    private static Set<Class<?>> reachedFrom(Stream<? extends Class<?>> roots) {
        Set<Class<?>> found = new HashSet<>();
        Deque<Class<?>> waiting = new ArrayDeque<>(roots.toList());
        while (!waiting.isEmpty()) {
            Class<?> type = waiting.pop();
            if (!type.getName().startsWith("dev.toolbus.") || !found.add(type)) {
                continue;
            }
            if (type.isSealed() && !type.isEnum()) {
                waiting.addAll(Arrays.asList(type.getPermittedSubclasses()));
            }
            if (type.isRecord() && CLASSES.contain(type)) {
                Arrays.stream(type.getRecordComponents())
                        .map(component -> CLASSES.get(type).getField(component.getName()))
                        .flatMap(field -> field.getType().getAllInvolvedRawTypes().stream())
                        .forEach(member -> waiting.add(member.reflect()));
            }
        }
        return found;
    }

    private static boolean isRegistered(Class<?> type) {
        try {
            return NativeImageSteps.needsReflection(Index.singleClass(type));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
