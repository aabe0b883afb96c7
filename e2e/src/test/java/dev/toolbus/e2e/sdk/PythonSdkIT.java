package dev.toolbus.e2e.sdk;

import dev.toolbus.e2e.harness.ToolProcess;
import java.util.List;

class PythonSdkIT extends Conformance {
    @Override
    List<String> command() {
        return ToolProcess.python("e2e/workers/python/worker.py");
    }
}
