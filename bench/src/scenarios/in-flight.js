// Many runs at once, against a slow model.
import { awaitAllEnded, checkAll, startAll } from "../background.js";
import { secondsSince } from "../load.js";
import { liveHeap, peakResident } from "../memory.js";
import { delayReplies, modelRequests } from "../model.js";
import { AGENT } from "../systems/toolbus.js";

const defaults = { runs: 10_000, rounds: 5, "delay-ms": 5000 };

/**
 * @param {import("../scale.js").Stage} stage
 * @param {typeof defaults} flags
 */
async function play(stage, { runs, rounds, "delay-ms": delayMs }) {
  await delayReplies(delayMs);
  const start = performance.now();
  // In the background, because a connection for each run would double the orchestrator's open files.
  const { accepted, refused } = await startAll(stage, { agent: AGENT, runs, rounds });
  const accepted_s = secondsSince(start);

  // No more runs are coming, so the heap is about as full as it gets.
  const model_requests_at_gc = (await modelRequests()).open;
  const heap_after_gc_mib = await liveHeap(stage.orchestrator);

  await awaitAllEnded(stage);
  const done_s = secondsSince(start);
  const peak_rss_mib = peakResident(stage.orchestrator);

  const { spans, failed } = await checkAll(stage, accepted);
  const lastAccepted = spans.reduce((latest, { began }) => Math.max(latest, began), 0);
  return {
    wrong: refused + failed,
    runs_at_once: spans.filter(({ ended }) => ended > lastAccepted).length,
    accepted_s,
    done_s,
    peak_model_requests: (await modelRequests()).peak,
    peak_rss_mib,
    heap_after_gc_mib,
    model_requests_at_gc,
  };
}

export const inFlight = { defaults, play };
