// A machine's speed can drift severalfold within minutes. Systems that take short turns all meet the same drift.
import { measure } from "./load.js";

/** @typedef {Awaited<ReturnType<typeof measure>>} Figures */

/** Not timed: the last system comes to rest, and this one reopens its connections. */
const LEAD_IN_S = 1;

/** @param {number[]} values of an even number, the upper of the middle two is taken */
const median = (values) => Number(values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]);

/**
 * @param {Figures[]} turns
 * @param {number} wrong
 */
function summarise(turns, wrong) {
  return {
    runs_per_s: median(turns.map((turn) => turn.runs_per_s)),
    p50_ms: median(turns.map((turn) => turn.p50_ms)),
    p99_ms: median(turns.map((turn) => turn.p99_ms)),
    wrong,
    turns: turns.map(({ runs_per_s, p50_ms, steal_pct }) => ({ runs_per_s, p50_ms, steal_pct })),
  };
}

/**
 * Gives each system the load in turn, again and again.
 * @param {import("./load.js").Ask[]} systems
 * @param {number} turns
 * @param {Parameters<typeof measure>[1]} load
 * @returns the medians of each system's turns, in the order of `systems`
 */
export async function takeTurns(systems, turns, load) {
  const tallies = systems.map((ask) => ({ ask, wrong: 0, taken: /** @type {Figures[]} */ ([]) }));
  for (let turn = 0; turn < turns; turn++) {
    for (const tally of tallies) {
      const leadIn = await measure(tally.ask, { ...load, seconds: LEAD_IN_S });
      const figures = await measure(tally.ask, load);
      tally.taken.push(figures);
      tally.wrong += leadIn.wrong + figures.wrong;
    }
  }
  return tallies.map(({ taken, wrong }) => summarise(taken, wrong));
}
