// Throughput with few finished runs in the database and with many, in one warm process.
// The two sets of tables take turns, so that a machine whose speed drifts favours neither.
import { measure, measureUndisturbed } from "../load.js";
import { inBench } from "../paths.js";
import { psql } from "../psql.js";
import { lingerOut } from "../systems/toolbus.js";

const defaults = { runs: 1_000_000, warm: 120, phase: 10, turns: 4 };

const EMPTY_TWINS = `
  create schema aside; create schema passing;
  create table aside.runs (like orchestrator.runs including all);
  create table aside.journal (like orchestrator.journal including all);`;
const SWAP = ["runs", "journal"]
  .map(
    (table) => `
  alter table orchestrator.${table} set schema passing;
  alter table aside.${table} set schema orchestrator;
  alter table passing.${table} set schema aside;`,
  )
  .join("");

/**
 * @param {import("../scale.js").Stage} stage
 * @param {typeof defaults} flags
 */
async function play({ ask, local: { database } }, { runs, warm, phase, turns }) {
  let { wrong } = await measure(ask, { seconds: warm });
  await lingerOut();
  await psql(database, `--set=total=${runs}`, "--file", inBench("src/scenarios/multiply-runs.sql"));
  // So that no phase pays for the copying.
  await psql(database, "-c", EMPTY_TWINS, "-c", "vacuum analyze", "-c", "checkpoint");
  const stored_runs = Number(await psql(database, "-c", "select count(*) from orchestrator.runs"));
  const database_mib = Number(await psql(database, "-c", "select pg_database_size(current_database()) >> 20"));

  const takeTurn = async () => {
    const figures = await measureUndisturbed(ask, { seconds: phase });
    wrong += figures.wrong;
    await lingerOut();
    await psql(database, "-c", SWAP);
    return figures.runs_per_s;
  };
  const full = [];
  const empty = [];
  for (let turn = 0; turn < turns; turn++) {
    await psql(database, "-c", "truncate aside.runs, aside.journal cascade");
    full.push(await takeTurn());
    empty.push(await takeTurn());
  }
  return { wrong, stored_runs, database_mib, full, empty, full_to_empty: Number((sum(full) / sum(empty)).toFixed(3)) };
}

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);

export const stored = { defaults, play };
