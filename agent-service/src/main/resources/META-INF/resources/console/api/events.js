import { path, request } from "./client.js";
import { parseJson } from "./json.js";
import { Problem } from "./problem.js";
import { eventSplitter } from "./sse.js";

/** @import { RunEvent } from "./types.js" */

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 5000;
/** The server writes at least every 5 s, so a longer silence is a dead connection. */
const SILENCE_MS = 20_000;

/**
 * Delivers a run's events until it ends, each stored one once, however often the connection breaks.
 * The events `connected` and `disconnected` are the console's own.
 * @param {string} runId
 * @param {AbortSignal} signal
 * @param {(event: RunEvent) => void} deliver
 */
export async function followRun(runId, signal, deliver) {
  let lastId = "";
  let pause = FIRST_PAUSE_MS;
  while (!signal.aborted) {
    try {
      for await (const event of connect(runId, lastId, signal)) {
        lastId = event.id ?? lastId;
        pause = FIRST_PAUSE_MS;
        deliver(event);
        if (event.type === "run.finished") return;
      }
    } catch (failure) {
      if (!Problem.from(failure).passing) throw failure;
    }
    deliver({ type: "disconnected", data: null });
    await new Promise((wake) => setTimeout(wake, pause));
    pause = Math.min(pause * 2, LONGEST_PAUSE_MS);
  }
}

/**
 * @param {string} runId
 * @param {string} lastId
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<RunEvent>}
 */
async function* connect(runId, lastId, signal) {
  const silence = new AbortController();
  const watch = () => setTimeout(() => silence.abort(), SILENCE_MS);
  let watchdog = watch();
  try {
    const response = await request("GET", path`/v1/runs/${runId}/events`, {
      headers: lastId ? { "Last-Event-ID": lastId } : {},
      signal: AbortSignal.any([signal, silence.signal]),
    });
    yield { type: "connected", data: null };
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    const split = eventSplitter();
    for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
      clearTimeout(watchdog);
      watchdog = watch();
      yield* split(chunk.value).map(({ id, event, data }) => ({ id, type: event, data: parseJson(data) }));
    }
  } finally {
    clearTimeout(watchdog);
  }
}
