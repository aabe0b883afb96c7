// compare.js SYSTEM...: warms each up, measures them in turns, and adds a line for each to the results.
import { appendFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { watchCores } from "./cores.js";
import { askAndCheck, measure, secondsSince, tenths } from "./load.js";
import { memoryOfEach } from "./memory.js";
import { startModel } from "./model.js";
import { inBench } from "./paths.js";
import { positiveInteger, refuse } from "./settings.js";
import { SYSTEMS } from "./systems/index.js";
import { takeTurns } from "./turns.js";
import { Workspace } from "./workspace.js";

const RESULTS = process.env.RESULTS || inBench("results.jsonl");
const WARM_S = positiveInteger("WARM", process.env.WARM, 120);
const PHASE_S = positiveInteger("PHASE", process.env.PHASE, 3);
const TURNS = positiveInteger("TURNS", process.env.TURNS, 7);
const EARLY_S = Math.min(20, WARM_S);
const REST_MS = 5000;

/**
 * @param {string} name
 * @param {Workspace} workspace
 */
async function startAndWarmUp(name, workspace) {
  const system = SYSTEMS[name] ?? refuse(`There is no system '${name}'.`);
  console.error(`Warming up ${name}`);
  const launched = performance.now();
  const { ask, pids } = await system.start(workspace);
  await workspace.retry(() => askAndCheck(ask, 1));
  const start_s = secondsSince(launched);
  const first = await measure(ask, { seconds: EARLY_S });
  const early = await measure(ask, { seconds: PHASE_S });
  const last = await measure(ask, { seconds: WARM_S - EARLY_S - PHASE_S });
  const wrong = first.wrong + early.wrong + last.wrong;
  return { name, ask, wrong, figures: { start_s, memory_mib: memoryOfEach(pids), many_clients_early: early } };
}

/** What the systems use while they wait for their turns, which the one being measured has to do without. */
async function busyAtRest() {
  await sleep(REST_MS);
  const usage = watchCores();
  await sleep(REST_MS);
  return tenths(usage().busy);
}

/** @param {Workspace} workspace */
async function compare(workspace) {
  await startModel(workspace);
  const systems = [];
  for (const name of new Set(process.argv.slice(2))) {
    systems.push(await startAndWarmUp(name, workspace.part(name)));
  }
  const at_rest_pct = await busyAtRest();

  console.error("Taking turns");
  const asks = systems.map(({ ask }) => ask);
  const one = await takeTurns(asks, TURNS, { seconds: PHASE_S, clients: 1 });
  const many = await takeTurns(asks, TURNS, { seconds: PHASE_S });
  const long = await takeTurns(asks, TURNS, { seconds: PHASE_S, clients: 1, rounds: 25 });

  const at = new Date().toISOString();
  const machine = { cpu: cpus()[0]?.model, cores: availableParallelism(), at_rest_pct };
  return systems.map(({ name, wrong, figures }, index) => {
    const phases = { one_client: one[index], many_clients: many[index], many_rounds: long[index] };
    const allWrong = Object.values(phases).reduce((sum, phase) => sum + Number(phase?.wrong), wrong);
    return { system: name, at, ...machine, warm_s: WARM_S, phase_s: PHASE_S, wrong: allWrong, ...figures, ...phases };
  });
}

for (const result of await Workspace.with("run", compare)) {
  const line = JSON.stringify(result);
  console.log(line);
  appendFileSync(RESULTS, `${line}\n`);
  if (result.wrong > 0) process.exitCode = 1;
}
