package dev.toolbus.sdk.internal.build;

import dev.toolbus.protocol.CallRecord;
import dev.toolbus.protocol.ResultRecord;
import dev.toolbus.sdk.Tool;
import dev.toolbus.sdk.internal.RuntimeDefaults;
import dev.toolbus.sdk.internal.methods.AnnotatedTools;
import io.quarkus.arc.deployment.AdditionalBeanBuildItem;
import io.quarkus.arc.processor.DotNames;
import io.quarkus.deployment.annotations.BuildProducer;
import io.quarkus.deployment.annotations.BuildStep;
import io.quarkus.deployment.builditem.CombinedIndexBuildItem;
import io.quarkus.deployment.builditem.FeatureBuildItem;
import io.quarkus.deployment.builditem.GeneratedResourceBuildItem;
import io.quarkus.deployment.builditem.RunTimeConfigBuilderBuildItem;
import io.quarkus.deployment.builditem.nativeimage.NativeImageResourceBuildItem;
import io.quarkus.deployment.builditem.nativeimage.ReflectiveClassBuildItem;
import io.quarkus.deployment.builditem.nativeimage.ReflectiveHierarchyBuildItem;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jboss.jandex.MethodInfo;
import org.jboss.jandex.Type;

/**
 * Runs in the build of an application that depends on the SDK, and is never loaded after it. The steps ship in the SDK's
 * own jar because Maven does not know that a tool needs a separate deployment module: {@code -pl tool -am} would skip it.
 */
public class ToolbusBuildSteps {
    @BuildStep
    FeatureBuildItem feature() {
        return new FeatureBuildItem("toolbus");
    }

    @BuildStep
    RunTimeConfigBuilderBuildItem runtimeDefaults() {
        return new RunTimeConfigBuilderBuildItem(RuntimeDefaults.class);
    }

    @BuildStep
    AdditionalBeanBuildItem toolBeans(CombinedIndexBuildItem index) {
        return AdditionalBeanBuildItem.builder()
                .addBeanClasses(toolClasses(index))
                .setDefaultScope(DotNames.SINGLETON)
                .setUnremovable()
                .build();
    }

    @BuildStep
    GeneratedResourceBuildItem toolClassList(
            CombinedIndexBuildItem index, BuildProducer<NativeImageResourceBuildItem> nativeResources) {
        nativeResources.produce(new NativeImageResourceBuildItem(AnnotatedTools.CLASS_LIST));
        return new GeneratedResourceBuildItem(
                AnnotatedTools.CLASS_LIST, String.join("\n", toolClasses(index)).getBytes(StandardCharsets.UTF_8));
    }

    @BuildStep
    void reflection(
            CombinedIndexBuildItem index,
            BuildProducer<ReflectiveClassBuildItem> classes,
            BuildProducer<ReflectiveHierarchyBuildItem> hierarchies) {
        classes.produce(ReflectiveClassBuildItem.builder(toolClasses(index).toArray(String[]::new))
                .methods()
                .build());
        classes.produce(
                ReflectiveClassBuildItem.builder(CallRecord.class, ResultRecord.class, ResultRecord.Failure.class)
                        .methods()
                        .fields()
                        .build());
        for (MethodInfo method : toolMethods(index)) {
            List<Type> types = new ArrayList<>(method.parameterTypes());
            types.add(method.returnType());
            types.forEach(type -> hierarchies.produce(ReflectiveHierarchyBuildItem.builder(type)
                    .ignoreTypePredicate(ReflectiveHierarchyBuildItem.DefaultIgnoreTypePredicate.INSTANCE.or(
                            name -> name.toString().startsWith("io.smallrye.mutiny.")))
                    .source("@Tool " + method.name())
                    .build()));
        }
    }

    private static List<MethodInfo> toolMethods(CombinedIndexBuildItem index) {
        return index.getIndex().getAnnotations(Tool.class).stream()
                .map(annotation -> annotation.target().asMethod())
                .toList();
    }

    private static List<String> toolClasses(CombinedIndexBuildItem index) {
        return toolMethods(index).stream()
                .map(method -> method.declaringClass().name().toString())
                .distinct()
                .sorted()
                .toList();
    }
}
