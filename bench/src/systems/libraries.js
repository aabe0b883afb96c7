// The systems that are libraries: the agent and its tool share a process, which answers {input} with {output}.
import { Client } from "../client.js";
import { MODEL_URL } from "../model.js";
import { inBench, inJdk } from "../paths.js";
import { reservePorts } from "../ports.js";
import { startPostgres } from "./postgres.js";

/** @typedef {import("../workspace.js").Workspace} Workspace */

/**
 * @param {Workspace} workspace
 * @param {[string, ...string[]]} command
 * @param {Record<string, string>} environment
 * @returns {Promise<import("./index.js").Running>}
 */
async function startAgent(workspace, command, environment = {}) {
  const PORT = `${reservePorts()}`;
  const agent = workspace.start("agent", command, { PORT, MODEL_URL, ...environment });
  const client = new Client(`http://127.0.0.1:${PORT}`);
  return { ask: (input) => client.send("POST", "/", { input }), pids: { agent } };
}

/**
 * @param {Workspace} workspace
 * @param {string} script
 * @param {Record<string, string>} environment
 */
async function startOnPostgres(workspace, script, environment = {}) {
  const { url, pid } = await startPostgres(workspace);
  const { ask, pids } = await startAgent(workspace, [process.execPath, inBench(script)], {
    DATABASE_URL: url,
    ...environment,
  });
  return { ask, pids: { ...pids, postgres: pid } };
}

/** @param {Workspace} workspace */
export const startBare = (workspace) => startAgent(workspace, [process.execPath, inBench("peers/bare.js")]);

/** @param {Workspace} workspace */
export const startDbos = (workspace) => startOnPostgres(workspace, "peers/dbos.js");

/** @param {Workspace} workspace */
export const startLangGraph = (workspace) =>
  startOnPostgres(workspace, "peers/langgraph.js", { LANGSMITH_TRACING: "false", LANGCHAIN_TRACING_V2: "false" });

/** @param {Workspace} workspace */
export const startHaystack = (workspace) =>
  startAgent(workspace, [inBench(".venv/bin/python"), inBench("peers/haystack_agent.py")], {
    HAYSTACK_TELEMETRY_ENABLED: "false",
  });

/** @param {Workspace} workspace */
export function startLangChain4j(workspace) {
  const built = inBench("peers/langchain4j/target");
  return startAgent(workspace, [
    inJdk("java"),
    // Otherwise the JDK's server holds each reply's body back until its headers are acknowledged.
    "-Dsun.net.httpserver.nodelay=true",
    "-cp",
    `${built}/classes:${built}/dependency/*`,
    "dev.toolbus.bench.LangChain4jAgent",
  ]);
}
