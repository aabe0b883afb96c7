package dev.toolbus.bridge;

import io.modelcontextprotocol.json.schema.JsonSchemaValidatorSupplier;
import io.modelcontextprotocol.spec.McpSchema;
import io.quarkus.deployment.annotations.BuildStep;
import io.quarkus.deployment.annotations.BuildSteps;
import io.quarkus.deployment.builditem.nativeimage.NativeImageAllowIncompleteClasspathBuildItem;
import io.quarkus.deployment.builditem.nativeimage.ReflectiveClassBuildItem;
import io.quarkus.deployment.builditem.nativeimage.ServiceProviderBuildItem;
import io.quarkus.deployment.pkg.steps.NativeOrNativeSourcesBuild;

/** Tells a native build what it cannot find out. Runs inside that build, and is never loaded after it. */
@BuildSteps(onlyIf = NativeOrNativeSourcesBuild.class)
public class NativeImageSteps {
    /** Every message of MCP is declared inside this one class. */
    @BuildStep
    ReflectiveClassBuildItem messages() {
        return ReflectiveClassBuildItem.builder(McpSchema.class.getNestMembers())
                .methods()
                .fields()
                .build();
    }

    @BuildStep
    ServiceProviderBuildItem schemaValidator() {
        return ServiceProviderBuildItem.allProvidersFromClassPath(JsonSchemaValidatorSupplier.class.getName());
    }

    /** Reactor names Micrometer's context library. It uses that only if it is there, and it is not. */
    @BuildStep
    @SuppressWarnings("deprecation")
    NativeImageAllowIncompleteClasspathBuildItem optionalLibraries() {
        return new NativeImageAllowIncompleteClasspathBuildItem("mcp-bridge");
    }
}
