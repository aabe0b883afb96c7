package dev.toolbus.protocol.build;

import io.quarkus.deployment.annotations.BuildStep;
import io.quarkus.deployment.annotations.BuildSteps;
import io.quarkus.deployment.builditem.nativeimage.JniRuntimeAccessBuildItem;
import io.quarkus.deployment.builditem.nativeimage.NativeImageResourcePatternsBuildItem;
import io.quarkus.deployment.builditem.nativeimage.RuntimeInitializedPackageBuildItem;
import io.quarkus.deployment.pkg.steps.NativeOrNativeSourcesBuild;
import java.util.List;

/**
 * Lets an executable read and write Kafka records in Snappy and Zstandard, whose codecs are C libraries. The sender or
 * the broker picks the codec, and a record that cannot be read would block its partition. gzip and LZ4 need nothing.
 */
@BuildSteps(onlyIf = NativeOrNativeSourcesBuild.class)
public class CompressionSteps {
    /** Snappy's jar asks for its own libraries. */
    @BuildStep
    NativeImageResourcePatternsBuildItem libraries() {
        return NativeImageResourcePatternsBuildItem.builder()
                .includeGlobs(
                        "linux/amd64/libzstd-jni-*.so",
                        "linux/aarch64/libzstd-jni-*.so",
                        "darwin/*/libzstd-jni-*.dylib")
                .build();
    }

    /** Their classes load the libraries when they are initialised, which would otherwise be during the build. */
    @BuildStep
    List<RuntimeInitializedPackageBuildItem> loadedAtRunTime() {
        return List.of(
                new RuntimeInitializedPackageBuildItem("com.github.luben.zstd"),
                new RuntimeInitializedPackageBuildItem("org.xerial.snappy"));
    }

    /** Zstandard keeps its positions in the streams' fields, and Snappy reports a fault through a method. */
    @BuildStep
    List<JniRuntimeAccessBuildItem> reachedFromC() {
        return List.of(
                new JniRuntimeAccessBuildItem(
                        false,
                        false,
                        true,
                        "com.github.luben.zstd.ZstdInputStreamNoFinalizer",
                        "com.github.luben.zstd.ZstdOutputStreamNoFinalizer"),
                new JniRuntimeAccessBuildItem(false, true, false, "org.xerial.snappy.SnappyNative"));
    }
}
