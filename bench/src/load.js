// Closed-loop load: each client sends its next request when the last has been answered.
import { watchCores } from "./cores.js";
import { newQuestion } from "./task.js";

/** @typedef {(input: string) => Promise<{output?: string}>} Ask */

export const MANY_CLIENTS = 64;
const BEARABLE_STEAL_PCT = 2;
const MAX_TRIES = 4;

/** @param {number} value */
export const tenths = (value) => Math.round(value * 10) / 10;

/** @param {number} start a reading of performance.now() */
export const secondsSince = (start) => tenths((performance.now() - start) / 1000);

/**
 * @param {{output?: string}} reply
 * @param {import("./task.js").Question} question
 */
export function checkAnswer(reply, { answer }) {
  if (reply.output !== answer) throw new Error(`Expected "${answer}" in ${JSON.stringify(reply).slice(0, 500)}`);
}

/**
 * @param {Ask} ask
 * @param {number} rounds
 */
export async function askAndCheck(ask, rounds) {
  const question = newQuestion(rounds);
  checkAnswer(await ask(question.input), question);
}

/**
 * Returns how many items failed, and shows the first failure.
 * @template T
 * @param {Iterator<T> & Iterable<T>} items shared by the clients, so that each item is taken once
 * @param {number} clients
 * @param {(item: T) => Promise<void>} work
 */
export async function workThrough(items, clients, work) {
  let failures = 0;
  const client = async () => {
    for (const item of items) {
      await work(item).catch((error) => {
        if (failures++ === 0) console.error(`First failure: ${error.message}`);
      });
    }
  };
  await Promise.all(Array.from({ length: clients }, client));
  return failures;
}

/** @param {number} end */
function* instantsUntil(end) {
  for (let now = performance.now(); now < end; now = performance.now()) yield now;
}

/**
 * Only right answers count towards the rate and the percentiles.
 * @param {Ask} ask
 * @param {{seconds: number, clients?: number, rounds?: number}} phase
 */
export async function measure(ask, { seconds, clients = MANY_CLIENTS, rounds = 1 }) {
  /** @type {number[]} */
  const latencies = [];
  const usage = watchCores();
  const start = performance.now();
  const wrong = await workThrough(instantsUntil(start + seconds * 1000), clients, async (sent) => {
    await askAndCheck(ask, rounds);
    latencies.push(performance.now() - sent);
  });
  const runs_per_s = tenths((latencies.length * 1000) / (performance.now() - start));
  const sorted = Float64Array.from(latencies).sort();
  const percentile = (/** @type {number} */ share) => tenths(sorted[Math.ceil(share * sorted.length) - 1] ?? NaN);
  return {
    runs: sorted.length,
    runs_per_s,
    p50_ms: percentile(0.5),
    p99_ms: percentile(0.99),
    steal_pct: tenths(usage().stolen),
    wrong,
  };
}

/**
 * Repeats a phase that the host disturbed, and keeps the try that it disturbed least. Wrong answers count from all.
 * @type {typeof measure}
 */
export async function measureUndisturbed(ask, phase) {
  let best = await measure(ask, phase);
  for (let tries = 1; tries < MAX_TRIES && best.steal_pct > BEARABLE_STEAL_PCT; tries++) {
    const next = await measure(ask, phase);
    best = { ...(next.steal_pct < best.steal_pct ? next : best), wrong: best.wrong + next.wrong };
  }
  return best;
}
