// compare.js SYSTEM...: measures each, and adds a line for it to the results.
import { appendFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { askAndCheck, measure, measureUndisturbed, secondsSince } from "./load.js";
import { memoryOfEach } from "./memory.js";
import { startModel } from "./model.js";
import { inBench } from "./paths.js";
import { positiveInteger, refuse } from "./settings.js";
import { SYSTEMS } from "./systems/index.js";
import { Workspace } from "./workspace.js";

const RESULTS = process.env.RESULTS || inBench("results.jsonl");
const WARM_S = positiveInteger("WARM", process.env.WARM, 120);
const PHASE_S = positiveInteger("PHASE", process.env.PHASE, 10);
const EARLY_S = Math.min(20, WARM_S);

/** @param {import("./load.js").Ask} ask */
async function runPhases(ask) {
  const warmUp = await measure(ask, { seconds: EARLY_S });
  const early = await measure(ask, { seconds: PHASE_S });
  // The early phase has warmed the system too.
  const restOfWarmUp = await measure(ask, { seconds: WARM_S - EARLY_S - PHASE_S });
  const phases = {
    many_clients_early: early,
    one_client: await measureUndisturbed(ask, { seconds: PHASE_S, clients: 1 }),
    many_clients: await measureUndisturbed(ask, { seconds: PHASE_S }),
    many_rounds: await measureUndisturbed(ask, { seconds: PHASE_S, clients: 1, rounds: 25 }),
  };
  const wrong = [warmUp, restOfWarmUp, ...Object.values(phases)].reduce((sum, phase) => sum + phase.wrong, 0);
  return { wrong, ...phases };
}

/**
 * @param {import("./systems/index.js").System} system
 * @param {Workspace} workspace
 */
async function measureSystem(system, workspace) {
  await startModel(workspace);
  const launched = performance.now();
  const { ask, pids } = await system.start(workspace);
  await workspace.retry(() => askAndCheck(ask, 1));
  return { start_s: secondsSince(launched), ...(await runPhases(ask)), memory_mib: memoryOfEach(pids) };
}

for (const name of process.argv.slice(2)) {
  const system = SYSTEMS[name] ?? refuse(`There is no system '${name}'.`);
  try {
    const figures = await Workspace.with(name, (workspace) => measureSystem(system, workspace));
    const line = JSON.stringify({
      system: name,
      at: new Date().toISOString(),
      cpu: cpus()[0]?.model,
      cores: availableParallelism(),
      warm_s: WARM_S,
      phase_s: PHASE_S,
      ...figures,
    });
    console.log(line);
    appendFileSync(RESULTS, `${line}\n`);
    if (figures.wrong > 0) process.exitCode = 1;
  } catch (error) {
    // The other systems are still worth measuring.
    console.error(error);
    process.exitCode = 1;
  }
}
