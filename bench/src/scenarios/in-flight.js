// Many runs at once, against a slow model.
import { checkAnswer, MANY_CLIENTS, secondsSince, workThrough } from "../load.js";
import { liveHeap, peakResident } from "../memory.js";
import { modelRequests } from "../model.js";
import { AGENT } from "../systems/toolbus.js";
import { newQuestion } from "../task.js";

const defaults = { runs: 10_000, rounds: 5, "delay-ms": 5000 };
// Enough that the orchestrator, and not the clients, sets the pace at which runs are accepted.
const STARTING_CLIENTS = 256;

/**
 * @param {import("../scale.js").Stage} stage
 * @param {typeof defaults} flags
 */
async function play({ api, orchestrator, workspace }, { runs, rounds }) {
  const questions = Array.from({ length: runs }, () => newQuestion(rounds));
  /** @type {Map<string, import("../task.js").Question>} */
  const accepted = new Map();

  const start = performance.now();
  // In the background, because a connection for each run would double the orchestrator's open files.
  const refused = await workThrough(questions.values(), STARTING_CLIENTS, async (question) => {
    const { id } = await api.send("POST", "/runs", { agent: AGENT, input: question.input, background: true });
    accepted.set(id, question);
  });
  const accepted_s = secondsSince(start);

  // No more runs are coming, so the heap is about as full as it gets.
  const model_requests_at_gc = (await modelRequests()).open;
  const heap_after_gc_mib = await liveHeap(orchestrator);

  await workspace.retry(
    async () => {
      const { items } = await api.send("GET", "/runs?status=running&limit=1");
      if (items.length > 0) throw new Error(`Run ${items[0].id} has not ended`);
    },
    { seconds: 600, pauseMs: 250 },
  );
  const done_s = secondsSince(start);
  const peak_rss_mib = peakResident(orchestrator);

  /** @type {{created_at: string, finished_at: string}[]} */
  const ended = [];
  const failed = await workThrough(accepted.entries(), MANY_CLIENTS, async ([id, question]) => {
    const run = await api.send("GET", `/runs/${id}`);
    checkAnswer(run, question);
    ended.push({ created_at: run.created_at, finished_at: run.finished_at });
  });
  const lastAccepted = ended.reduce((latest, run) => Math.max(latest, Date.parse(run.created_at)), 0);
  const runs_at_once = ended.filter((run) => Date.parse(run.finished_at) > lastAccepted).length;
  const peak_model_requests = (await modelRequests()).peak;
  return {
    wrong: refused + failed,
    runs_at_once,
    accepted_s,
    done_s,
    peak_model_requests,
    peak_rss_mib,
    heap_after_gc_mib,
    model_requests_at_gc,
  };
}

export const inFlight = { defaults, play };
