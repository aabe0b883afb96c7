package dev.toolbus.e2e.sdk;

import dev.toolbus.e2e.harness.ToolProcess;
import java.util.List;

class JavaSdkIT extends Conformance {
    @Override
    List<String> command() {
        return ToolProcess.quarkus("e2e/workers/java");
    }
}
