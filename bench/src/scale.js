// scale.js SCENARIO [FLAG...]: plays it on a new stack, and prints its figures.
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { startModel } from "./model.js";
import { backlog } from "./scenarios/backlog.js";
import { heavy } from "./scenarios/heavy.js";
import { inFlight } from "./scenarios/in-flight.js";
import { services } from "./scenarios/services.js";
import { stored } from "./scenarios/stored.js";
import { waiting } from "./scenarios/waiting.js";
import { positiveInteger, refuse } from "./settings.js";
import { startToolbus } from "./systems/toolbus.js";
import { Workspace } from "./workspace.js";

/**
 * @typedef {import("./systems/toolbus.js").Stack & {orchestrator: number, workspace: Workspace}} Stage
 * @typedef {object} Scenario
 * @property {Record<string, number>} defaults
 * @property {boolean} [wholeStack] every bundled tool runs, and any process may be restarted
 * @property {(stage: Stage, flags: any) => Promise<{wrong: number}>} play
 */

/** @type {Record<string, Scenario>} */
const SCENARIOS = { "in-flight": inFlight, waiting, backlog, stored, heavy, services };
// The user's options come last, and so win.
const JVM_OPTIONS = `-Xmx512m ${process.env.TOOLBUS_JAVA_OPTS_AGENT_SERVICE ?? ""}`;

/** @returns {never} */
function usage() {
  const lines = Object.entries(SCENARIOS).map(([name, { defaults }]) =>
    ["  bench/scale", name, ...Object.entries(defaults).map(([flag, value]) => `[--${flag} ${value}]`)].join(" "),
  );
  refuse(["Usage:", ...lines].join("\n"));
}

/**
 * @param {string[]} args
 * @param {Record<string, number>} defaults
 */
function readFlags(args, defaults) {
  /** @type {Record<string, {type: "string"}>} */
  const options = Object.fromEntries(Object.keys(defaults).map((flag) => [flag, { type: "string" }]));
  try {
    const { values } = parseArgs({ args, options });
    return Object.fromEntries(
      Object.entries(defaults).map(([flag, fallback]) => [flag, positiveInteger(`--${flag}`, values[flag], fallback)]),
    );
  } catch {
    usage();
  }
}

const [name = "", ...args] = process.argv.slice(2);
const scenario = SCENARIOS[name] ?? usage();
const flags = readFlags(args, scenario.defaults);

const figures = await Workspace.with(name, async (workspace) => {
  await startModel(workspace);
  const stack = await startToolbus(workspace, {
    everyTool: scenario.wholeStack,
    environment: { TOOLBUS_JAVA_OPTS_AGENT_SERVICE: JVM_OPTIONS },
  });
  const orchestrator = Number(Object.entries(stack.pids).find(([service]) => service.startsWith("agent-service"))?.[1]);
  try {
    return await scenario.play({ ...stack, orchestrator, workspace }, flags);
  } finally {
    // The stack restarts it, which would otherwise look like a pause.
    if (!scenario.wholeStack && !existsSync(`/proc/${orchestrator}`)) {
      console.error("The orchestrator died during the scenario. It may have run out of memory.");
      process.exitCode = 1;
    }
  }
});
console.log(JSON.stringify({ scenario: name, flags, ...figures }));
if (figures.wrong > 0) process.exitCode = 1;
