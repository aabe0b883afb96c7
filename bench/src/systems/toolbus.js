import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { Client } from "../client.js";
import { MODEL_URL } from "../model.js";
import { inBench } from "../paths.js";

/**
 * @typedef {{url: string, token: string, database: string, processes: {name: string, pid: number}[]}} LocalJson
 * @typedef {Awaited<ReturnType<typeof startToolbus>>} Stack
 */

const COMMAND = resolve(process.env.TOOLBUS_CHECKOUT || inBench(".."), "toolbus");
export const AGENT = "bench";

/**
 * The local stack, with its default settings.
 * @param {import("../workspace.js").Workspace} workspace
 * @param {Record<string, string>} environment
 */
export async function startToolbus(workspace, environment = {}) {
  const data = join(workspace.folder, "stack");
  const launcher = workspace.start(
    "toolbus",
    [
      COMMAND,
      "up",
      "--data",
      data,
      "--port",
      "7101",
      "--tools",
      "calculator",
      "--model-url",
      MODEL_URL,
      "--model",
      "bench",
    ],
    // A build needs the network, so bench/install has done it.
    { TOOLBUS_NO_BUILD: "1", ...environment },
  );
  /** @type {LocalJson} */
  const local = await workspace.retry(() => readFile(join(data, "local.json"), "utf8").then(JSON.parse));
  const api = new Client(`${local.url}/v1`, { authorization: `Bearer ${local.token}` });
  await api.send("PUT", `/agents/${AGENT}`, { tools: ["calculator"], max_steps: 100 });
  /** @type {Record<string, number>} */
  const pids = { ...Object.fromEntries(local.processes.map(({ name, pid }) => [name, pid])), launcher };
  /** @type {import("../load.js").Ask} */
  const ask = (input) => api.send("POST", "/runs", { agent: AGENT, input });
  return { ask, pids, api, database: local.database };
}
