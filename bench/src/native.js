// Two stacks that differ only in how their services run: each one's start time and memory, then throughput in turns.
import { existsSync, readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { basename } from "node:path";
import { askAndCheck, measure } from "./load.js";
import { memoryOfEach } from "./memory.js";
import { startModel } from "./model.js";
import { inCheckout } from "./paths.js";
import { timeRestart } from "./scenarios/services.js";
import { positiveInteger, refuse } from "./settings.js";
import { startToolbus } from "./systems/toolbus.js";
import { takeTurns } from "./turns.js";
import { Workspace } from "./workspace.js";

const WARM_S = positiveInteger("WARM", process.env.WARM, 60);
const PHASE_S = positiveInteger("PHASE", process.env.PHASE, 2);
const TURNS = positiveInteger("TURNS", process.env.TURNS, 5);
const MODULES = ["agent-service", "examples/calculator", "tool-weather", "tool-orders", "tool-files", "tool-web"];

/** @param {string} module */
function hasExecutable(module) {
  const target = inCheckout(`${module}/target`);
  return existsSync(target) && readdirSync(target).some((file) => file.endsWith("-runner"));
}

const built = MODULES.filter(hasExecutable);
if (!built.includes("agent-service")) refuse("agent-service has no executable. Build it: e2e/native --build");
const names = built.map((module) => basename(module));
const tools = [...new Set(["calculator", ...names.slice(1).map((name) => name.replace("tool-", ""))])];

/**
 * @param {Workspace} workspace
 * @param {string[]} executables
 */
async function startAndWarmUp(workspace, executables) {
  const stack = await startToolbus(workspace, { tools, environment: { TOOLBUS_NATIVE: executables.join(",") } });
  const services = async () =>
    (await stack.readLocal()).processes.filter((each) => names.some((name) => each.name.startsWith(name)));
  const memory = async () => memoryOfEach(Object.fromEntries((await services()).map(({ name, pid }) => [name, pid])));
  const idle_mib = await memory();
  /** @type {Record<string, number>} */
  const start_s = {};
  for (const each of await services()) start_s[each.name] = await timeRestart({ ...stack, workspace }, each);
  await workspace.retry(() => askAndCheck(stack.ask, 1));
  const { wrong } = await measure(stack.ask, { seconds: WARM_S });
  return { ask: stack.ask, wrong, figures: { start_s, idle_mib, loaded_mib: await memory() } };
}

const results = await Workspace.with("native", async (workspace) => {
  await startModel(workspace);
  const stacks = [];
  for (const [system, executables] of Object.entries({ native: built, jvm: [] })) {
    console.error(`Warming up ${system}`);
    stacks.push({ system, executables, ...(await startAndWarmUp(workspace.part(system), executables)) });
  }
  console.error("Taking turns");
  const asks = stacks.map(({ ask }) => ask);
  const one = await takeTurns(asks, TURNS, { seconds: PHASE_S, clients: 1 });
  const many = await takeTurns(asks, TURNS, { seconds: PHASE_S });
  return stacks.map(({ system, executables, wrong, figures }, index) => ({
    system,
    executables,
    cpu: cpus()[0]?.model,
    cores: availableParallelism(),
    wrong: wrong + Number(one[index]?.wrong) + Number(many[index]?.wrong),
    ...figures,
    one_client: one[index],
    many_clients: many[index],
  }));
});
for (const result of results) {
  console.log(JSON.stringify(result));
  if (result.wrong > 0) process.exitCode = 1;
}
