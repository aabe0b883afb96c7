import { Client } from "../client.js";
import { MODEL_URL } from "../model.js";
import { inBench } from "../paths.js";
import { reservePorts } from "../ports.js";

// The executable itself: the package's launcher would stay as one more process.
const SERVER = inBench(`node_modules/@restatedev/restate-server-linux-${process.arch}/bin/restate-server`);

/**
 * @param {import("../workspace.js").Workspace} workspace
 * @returns {Promise<import("./index.js").Running>}
 */
export async function startRestate(workspace) {
  /** @type {Record<string, number>} */
  const pids = {};
  pids.server = workspace.start(
    "server",
    [SERVER, "--bind-ip=127.0.0.1", "--advertised-host=127.0.0.1", "--listen-mode=tcp"],
    {
      RESTATE_DISABLE_TELEMETRY: "true",
      RESTATE_LOG_FILTER: "warn",
      // The default is sized for a cluster. With one partition, all runs share each sync of the log.
      RESTATE_DEFAULT_NUM_PARTITIONS: "1",
    },
  );
  const ports = { agent: `${reservePorts()}`, tools: `${reservePorts()}` };
  for (const [service, PORT] of Object.entries(ports)) {
    pids[service] = workspace.start(service, [process.execPath, inBench("peers/restate.js"), service], {
      PORT,
      MODEL_URL,
      // By default the SDK logs every invocation.
      RESTATE_LOGGING: "WARN",
    });
  }
  const admin = new Client("http://127.0.0.1:9070");
  for (const port of Object.values(ports)) {
    await workspace.retry(() => admin.send("POST", "/deployments", { uri: `http://127.0.0.1:${port}` }));
  }
  const ingress = new Client("http://127.0.0.1:8080");
  return { ask: (input) => ingress.send("POST", "/agent/answer", { input }), pids };
}
