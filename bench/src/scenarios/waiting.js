// Many runs that await approval, and what they cost the others.
import { checkAnswer, MANY_CLIENTS, measure, measureUndisturbed, secondsSince, workThrough } from "../load.js";
import { liveHeap, peakResident, resident } from "../memory.js";
import { lingerOut } from "../systems/toolbus.js";
import { newQuestion } from "../task.js";

/**
 * @typedef {import("../scale.js").Stage} Stage
 * @typedef {{id: string, calls: string[], question: import("../task.js").Question}} Parked
 */

const defaults = { runs: 100_000, sample: 1000, warm: 120, phase: 30 };
const AGENT = "bench-approval";

/**
 * @param {Stage} stage
 * @param {number} count
 */
async function park({ api }, count) {
  await api.send("PUT", `/agents/${AGENT}`, { tools: [{ tool: "calculator", approval: true }] });
  /** @type {Parked[]} */
  const runs = [];
  const start = performance.now();
  const wrong = await workThrough(Array(count).keys(), MANY_CLIENTS, async () => {
    const question = newQuestion(1);
    /** @type {{id: string, status: string, tool_calls: {id: string}[]}} */
    const { id, status, tool_calls } = await api.send("POST", "/runs", { agent: AGENT, input: question.input });
    if (status !== "awaiting_approval") throw new Error(`Run ${id} is ${status}`);
    runs.push({ id, calls: tool_calls.map((call) => call.id), question });
  });
  return { runs, seconds: secondsSince(start), wrong };
}

/**
 * @param {Stage} stage
 * @param {Parked[]} runs
 */
async function approve({ api, workspace }, runs) {
  const start = performance.now();
  const wrong = await workThrough(runs.values(), MANY_CLIENTS, async ({ id, calls, question }) => {
    for (const call of calls) await api.send("POST", `/runs/${id}/approvals/${call}`, { decision: "approve" });
    await workspace.retry(async () => checkAnswer(await api.send("GET", `/runs/${id}`), question), { seconds: 30 });
  });
  return { runs: runs.length, seconds: secondsSince(start), wrong };
}

/**
 * @param {Stage} stage
 * @param {typeof defaults} flags
 */
async function play(stage, { runs, sample, warm, phase }) {
  const snapshot = async () => {
    await lingerOut();
    const memory = { rss_mib: resident(stage.orchestrator), heap_after_gc_mib: await liveHeap(stage.orchestrator) };
    return { ...memory, ...(await measureUndisturbed(stage.ask, { seconds: phase })) };
  };

  const warmUp = await measure(stage.ask, { seconds: warm });
  const none_waiting = await snapshot();
  const parked = await park(stage, runs);
  const all_waiting = await snapshot();
  // From the oldest to the newest.
  const stride = Math.ceil(runs / sample);
  const approved = await approve(
    stage,
    parked.runs.filter((_, index) => index % stride === 0),
  );
  return {
    wrong: [warmUp, none_waiting, parked, all_waiting, approved].reduce((sum, step) => sum + step.wrong, 0),
    parked: { ...parked, runs: parked.runs.length },
    none_waiting,
    all_waiting,
    approved,
    peak_rss_mib: peakResident(stage.orchestrator),
  };
}

export const waiting = { defaults, play };
