package dev.toolbus.tools.web;

import io.quarkus.deployment.annotations.BuildStep;
import io.quarkus.deployment.annotations.BuildSteps;
import io.quarkus.deployment.builditem.nativeimage.NativeImageAllowIncompleteClasspathBuildItem;
import io.quarkus.deployment.builditem.nativeimage.NativeImageResourceBuildItem;
import io.quarkus.deployment.pkg.steps.NativeOrNativeSourcesBuild;

/** Tells a native build what it cannot find out. Runs inside that build, and is never loaded after it. */
@BuildSteps(onlyIf = NativeOrNativeSourcesBuild.class)
public class NativeImageSteps {
    /** Without the list, HttpClient would take a cookie or a wildcard certificate for all of {@code co.uk}. */
    @BuildStep
    NativeImageResourceBuildItem publicSuffixes() {
        return new NativeImageResourceBuildItem("org/publicsuffix/list/effective_tld_names.dat");
    }

    /** HttpClient names Brotli, and jsoup names RE2/J. Each uses the library only if it is there, and neither is. */
    @BuildStep
    @SuppressWarnings("deprecation")
    NativeImageAllowIncompleteClasspathBuildItem optionalLibraries() {
        return new NativeImageAllowIncompleteClasspathBuildItem("tool-web");
    }
}
