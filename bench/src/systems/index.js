import { resolve } from "node:path";
import { startBare, startDbos, startHaystack, startLangChain4j, startLangGraph } from "./libraries.js";
import { startRestate } from "./restate.js";
import { startToolbus } from "./toolbus.js";

/**
 * @typedef {{ask: import("../load.js").Ask, pids: Record<string, number>}} Running
 * @typedef {object} System
 * @property {string} label
 * @property {boolean} durable whether a run's steps are stored as it goes
 * @property {(workspace: import("../workspace.js").Workspace) => Promise<Running>} start may return before it answers
 */

/** @type {Record<string, System>} */
export const SYSTEMS = {
  toolbus: { label: "Toolbus", durable: true, start: startToolbus },
  "toolbus-2": {
    label: "Toolbus, 2 replicas",
    durable: true,
    start: (workspace) => startToolbus(workspace, { replicas: 2 }),
  },
  baseline: {
    label: "Toolbus, baseline",
    durable: true,
    start: (workspace) => startToolbus(workspace, { command: resolve(`${process.env.BASELINE_CHECKOUT}`, "toolbus") }),
  },
  restate: { label: "Restate", durable: true, start: startRestate },
  dbos: { label: "DBOS", durable: true, start: startDbos },
  langgraph: { label: "LangGraph", durable: true, start: startLangGraph },
  haystack: { label: "Haystack", durable: false, start: startHaystack },
  langchain4j: { label: "LangChain4j", durable: false, start: startLangChain4j },
  bare: { label: "A bare loop", durable: false, start: startBare },
};
