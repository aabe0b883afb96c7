// Throughput with few finished runs in the database and with many, in one warm process.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { measure } from "../load.js";
import { inBench } from "../paths.js";

const defaults = { runs: 1_000_000, warm: 120, phase: 30 };

/**
 * @param {string} database
 * @param {string[]} args
 */
async function psql(database, ...args) {
  const flags = ["--no-psqlrc", "--quiet", "--tuples-only", "--set=ON_ERROR_STOP=1"];
  return (await promisify(execFile)("psql", [...flags, ...args, database])).stdout;
}

/**
 * @param {import("../scale.js").Stage} stage
 * @param {typeof defaults} flags
 */
async function play({ ask, database }, { runs, warm, phase }) {
  const snapshot = async () => {
    // So that no phase pays for the writes before it.
    await psql(database, "-c", "vacuum analyze", "-c", "checkpoint");
    const stored_runs = Number(await psql(database, "-c", "select count(*) from orchestrator.runs"));
    const database_mib = Number(await psql(database, "-c", "select pg_database_size(current_database()) >> 20"));
    return { stored_runs, database_mib, ...(await measure(ask, { seconds: phase })) };
  };

  const warmUp = await measure(ask, { seconds: warm });
  // A control: plans made for empty tables can be slow, which would flatter the ratio.
  const after_warm_up = await snapshot();
  await psql(database, "-c", "truncate orchestrator.runs, orchestrator.journal");
  const empty = await snapshot();
  await psql(database, `--set=total=${runs}`, "--file", inBench("src/scenarios/multiply-runs.sql"));
  const full = await snapshot();
  return {
    wrong: [warmUp, after_warm_up, empty, full].reduce((sum, step) => sum + step.wrong, 0),
    after_warm_up,
    empty,
    full,
    full_to_empty: Number((full.runs_per_s / empty.runs_per_s).toFixed(3)),
  };
}

export const stored = { defaults, play };
