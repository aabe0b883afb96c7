import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "../client.js";
import { secondsSince } from "../load.js";
import { MODEL_URL } from "../model.js";
import { inCheckout } from "../paths.js";
import { reservePorts } from "../ports.js";

/**
 * @typedef {{name: string, pid: number, url: string}} Process
 * @typedef {{url: string, token: string, kafka: string, database: string, processes: Process[]}} LocalJson
 * @typedef {Awaited<ReturnType<typeof startToolbus>>} Stack
 */

export const AGENT = "bench";

/** An idle run stays in memory for a moment, in case its tools are quick. */
export const lingerOut = () => sleep(3000);

/**
 * The local stack, with its default settings.
 * @param {import("../workspace.js").Workspace} workspace
 * @param {object} options
 * @param {boolean} [options.everyTool] or only `tools`
 * @param {string[]} [options.tools]
 * @param {number} [options.replicas] `ask` goes to each in turn
 * @param {Record<string, string>} [options.environment]
 * @param {string} [options.command] that of another checkout
 */
export async function startToolbus(
  workspace,
  { everyTool = false, tools = ["calculator"], replicas = 1, environment = {}, command = inCheckout("toolbus") } = {},
) {
  const data = join(workspace.folder, "stack");
  const orchestrators = ["--port", `${reservePorts(replicas)}`, "--replicas", `${replicas}`];
  const model = ["--model-url", MODEL_URL, "--model", "bench"];
  const chosen = everyTool ? [] : ["--tools", tools.join(",")];
  const launched = performance.now();
  const launcher = workspace.start(
    "toolbus",
    [command, "up", "--data", data, ...orchestrators, ...model, ...chosen],
    // A build needs the network, so bench/install has done it.
    { TOOLBUS_NO_BUILD: "1", ...environment },
  );
  /** @type {() => Promise<LocalJson>} */
  const readLocal = () => readFile(join(data, "local.json"), "utf8").then(JSON.parse);
  const local = await workspace.retry(readLocal);
  const start_s = secondsSince(launched);
  const connect = (/** @type {string} */ url) => new Client(`${url}/v1`, { authorization: `Bearer ${local.token}` });
  const api = connect(local.url);
  const apis = local.processes.filter(({ name }) => name.startsWith("agent-service")).map(({ url }) => connect(url));
  await api.send("PUT", `/agents/${AGENT}`, { tools: ["calculator"], max_steps: 100 });
  /** @type {Record<string, number>} */
  const pids = { ...Object.fromEntries(local.processes.map(({ name, pid }) => [name, pid])), launcher };
  let asked = 0;
  /** @type {import("../load.js").Ask} */
  const ask = (input) => (apis[asked++ % apis.length] ?? api).send("POST", "/runs", { agent: AGENT, input });
  return { ask, pids, api, local, readLocal, start_s };
}
