package dev.toolbus.agent.boot;

import dev.toolbus.agent.engine.RunIds;
import io.quarkus.deployment.annotations.BuildStep;
import io.quarkus.deployment.annotations.BuildSteps;
import io.quarkus.deployment.builditem.CombinedIndexBuildItem;
import io.quarkus.deployment.builditem.IndexDependencyBuildItem;
import io.quarkus.deployment.builditem.nativeimage.ReflectiveClassBuildItem;
import io.quarkus.deployment.builditem.nativeimage.RuntimeInitializedClassBuildItem;
import io.quarkus.deployment.pkg.steps.NativeOrNativeSourcesBuild;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jboss.jandex.ClassInfo;

/** Tells a native build what is found by reflection. Runs inside that build, and is never loaded after it. */
@BuildSteps(onlyIf = NativeOrNativeSourcesBuild.class)
public class NativeImageSteps {
    /** Caffeine picks a class by a cache's options, and Lucene by an attribute's interface. */
    private static final Pattern LOADED_BY_NAME = Pattern.compile("com\\.github\\.benmanes\\.caffeine\\.cache\\.[A-Z]+"
            + "|org\\.apache\\.lucene\\.analysis\\.tokenattributes\\.\\w+Impl");

    private static final Pattern MCP_MESSAGES = Pattern.compile("io\\.modelcontextprotocol\\.modern\\.[^.]+");

    @BuildStep
    List<IndexDependencyBuildItem> libraries() {
        return List.of(
                new IndexDependencyBuildItem("dev.toolbus", "toolbus-protocol"),
                new IndexDependencyBuildItem("com.github.ben-manes.caffeine", "caffeine"),
                new IndexDependencyBuildItem("io.modelcontextprotocol.sdk", "mcp-core"),
                new IndexDependencyBuildItem("org.apache.lucene", "lucene-core"));
    }

    @BuildStep
    ReflectiveClassBuildItem reflection(CombinedIndexBuildItem index) {
        String[] names = index.getIndex().getKnownClasses().stream()
                .filter(NativeImageSteps::needsReflection)
                .map(type -> type.name().toString())
                .sorted()
                .toArray(String[]::new);
        return ReflectiveClassBuildItem.builder(names).methods().fields().build();
    }

    /** A random generator made during the build would give every replica the same run ids. */
    @BuildStep
    List<RuntimeInitializedClassBuildItem> initialisedAtRunTime() {
        return Stream.of(RunIds.class.getName(), "com.fasterxml.uuid.impl.LazyRandom")
                .map(RuntimeInitializedClassBuildItem::new)
                .toList();
    }

    /**
     * All that is read or written as JSON is a record, an enum or an interface over records, so none can be forgotten.
     */
    static boolean needsReflection(ClassInfo type) {
        String name = type.name().toString();
        if (name.startsWith("dev.toolbus.")) {
            return !name.startsWith("dev.toolbus.protocol.grpc.")
                    && (type.isRecord() || type.isEnum() || type.isInterface());
        }
        return LOADED_BY_NAME.matcher(name).matches()
                || MCP_MESSAGES.matcher(name).matches();
    }
}
