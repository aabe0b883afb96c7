// Many runs that wait for a tool with no instance, and are all woken when one starts.
import { awaitAllEnded, checkAll, startAll } from "../background.js";
import { secondsSince } from "../load.js";
import { liveHeap, peakResident } from "../memory.js";
import { delayReplies, modelRequests } from "../model.js";
import { inCheckout, inJdk } from "../paths.js";
import { lingerOut } from "../systems/toolbus.js";

/** @typedef {import("../scale.js").Stage} Stage */

const defaults = { runs: 100_000, "delay-ms": 5000 };
const LATE = "bench-late";
const HOUR_MS = 3_600_000;

/** @param {Stage} stage */
async function defineLateCalculator({ api }) {
  const { name, description, parameters, effect } = await api.send("GET", "/services/calculator/tools/calculator");
  await api.send("PUT", `/services/${LATE}`, {
    tools: [{ name, description, parameters, effect, timeout_ms: HOUR_MS }],
  });
  await api.send("PUT", `/agents/${LATE}`, { tools: [LATE] });
}

/** @param {Stage} stage */
function startLateCalculator({ workspace, local }) {
  const jar = inCheckout("examples/calculator/target/quarkus-app/quarkus-run.jar");
  workspace.start(LATE, [inJdk("java"), "-Xmx256m", "-jar", jar], {
    TOOLBUS_SERVICE: LATE,
    TOOLBUS_URL: local.url,
    TOOLBUS_TOKEN: local.token,
    KAFKA_BOOTSTRAP_SERVERS: local.kafka,
    QUARKUS_HTTP_PORT: "0",
  });
}

/**
 * @param {Stage} stage
 * @param {typeof defaults} flags
 */
async function play(stage, { runs, "delay-ms": delayMs }) {
  await defineLateCalculator(stage);
  const start = performance.now();
  const { accepted, refused } = await startAll(stage, { agent: LATE, runs, rounds: 1 });
  const accepted_s = secondsSince(start);
  await lingerOut();
  const waiting_heap_mib = await liveHeap(stage.orchestrator);

  await delayReplies(delayMs);
  const woken = performance.now();
  startLateCalculator(stage);
  await awaitAllEnded(stage);
  const drained_s = secondsSince(woken);
  return {
    wrong: refused + (await checkAll(stage, accepted)).failed,
    accepted_s,
    waiting_heap_mib,
    drained_s,
    peak_model_requests: (await modelRequests()).peak,
    peak_rss_mib: peakResident(stage.orchestrator),
  };
}

export const backlog = { defaults, play };
