// Runs that no client waits for: they are started, left to end, and then read.
import { checkAnswer, MANY_CLIENTS, workThrough } from "./load.js";
import { newQuestion } from "./task.js";

/**
 * @typedef {import("./scale.js").Stage} Stage
 * @typedef {Map<string, import("./task.js").Question>} Accepted by the run's id
 */

// Enough that the orchestrator, and not the clients, sets the pace at which runs are accepted.
const STARTING_CLIENTS = 256;

/**
 * @param {Stage} stage
 * @param {{agent: string, runs: number, rounds: number}} work
 */
export async function startAll({ api }, { agent, runs, rounds }) {
  /** @type {Accepted} */
  const accepted = new Map();
  const refused = await workThrough(Array(runs).keys(), STARTING_CLIENTS, async () => {
    const question = newQuestion(rounds);
    const { id } = await api.send("POST", "/runs", { agent, input: question.input, background: true });
    accepted.set(id, question);
  });
  return { accepted, refused };
}

/** @param {Stage} stage */
export function awaitAllEnded({ api, workspace }) {
  return workspace.retry(
    async () => {
      const { items } = await api.send("GET", "/runs?status=running&limit=1");
      if (items.length > 0) throw new Error(`Run ${items[0].id} has not ended`);
    },
    { seconds: 600, pauseMs: 500 },
  );
}

/**
 * @param {Stage} stage
 * @param {Accepted} accepted
 */
export async function checkAll({ api }, accepted) {
  /** @type {{began: number, ended: number}[]} */
  const spans = [];
  const failed = await workThrough(accepted.entries(), MANY_CLIENTS, async ([id, question]) => {
    const run = await api.send("GET", `/runs/${id}`);
    checkAnswer(run, question);
    spans.push({ began: Date.parse(run.created_at), ended: Date.parse(run.finished_at) });
  });
  return { spans, failed };
}
