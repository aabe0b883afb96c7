// What one team's heavy use costs the orchestrator, and what it does to another team's small runs.
import { once } from "node:events";
import { get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "../client.js";
import { cpuMilliseconds } from "../cores.js";
import { measure, tenths } from "../load.js";
import { peakResident, resident } from "../memory.js";
import { inBench } from "../paths.js";
import { reservePorts } from "../ports.js";

const defaults = { warm: 40, phase: 10, readers: 100 };
/** Of 900 KB. */
const LARGE = 16_000;
/** Each agent's context, in tokens. The first is full after a few turns, and the second after thirty steps. */
const CONTEXTS = { turns: 16_000, steps: 2000, wide: undefined };

/** @param {import("../scale.js").Stage} stage */
async function heavyTeam({ api, local, workspace }) {
  const port = reservePorts();
  workspace.start("heavy-model", [process.execPath, inBench("src/heavy-model.js"), `${port}`]);
  await api.send("PUT", "/teams/heavy", {});
  const { token } = await api.send("POST", "/teams/heavy/tokens", { role: "owner" });
  const stack = { TOOLBUS_URL: local.url, TOOLBUS_TOKEN: token, KAFKA_BOOTSTRAP_SERVERS: local.kafka };
  workspace.start("heavy-tool", [inBench("../sdk/python/.venv/bin/python"), inBench("heavy_tool.py")], stack);
  const model = { base_url: `http://127.0.0.1:${port}/v1`, model: "heavy" };
  const headers = { authorization: `Bearer ${token}` };
  const team = new Client(`${local.url}/v1`, headers);
  for (const [name, context_tokens] of Object.entries(CONTEXTS)) {
    await api.send("PUT", `/models/${name}`, { ...model, context_tokens });
    await workspace.retry(() =>
      team.send("PUT", `/agents/${name}`, { model: name, tools: ["heavy"], max_steps: 9999 }),
    );
  }

  /** The reply is not read, so that the client's work delays no other. */
  const open = async (/** @type {string} */ path) =>
    /** @type {import("node:http").IncomingMessage} */ (
      (await once(get(`${local.url}/v1${path}`, { headers, agent: false }), "response"))[0]
    );
  /** @type {(agent: string, input: string, conversation_id?: string) => Promise<{id: string, conversation_id: string}>} */
  const run = async (agent, input, conversation_id) => {
    const started = await team.send("POST", "/runs", { agent, input, conversation_id, background: true });
    for (let pause = 2; ; pause = Math.min(2 * pause, 100)) {
      const { items } = await team.send("GET", `/runs?conversation_id=${started.conversation_id}&limit=1`);
      if (items[0].status === "completed") return started;
      if (items[0].finished_at) throw new Error(`Run ${started.id} ended as ${items[0].status}`);
      await sleep(pause);
    }
  };
  return { open, run };
}

/**
 * @param {import("../scale.js").Stage} stage
 * @param {typeof defaults} flags
 */
async function play(stage, { warm, phase, readers }) {
  const { open, run } = await heavyTeam(stage);
  /** @param {() => Promise<unknown>} work */
  const cpuOf = async (work) => {
    const before = cpuMilliseconds(stage.orchestrator);
    await work();
    return cpuMilliseconds(stage.orchestrator) - before;
  };
  /** @param {number} turns @returns the CPU time of each */
  const converse = async (turns) => {
    const input = `1 step of 1 call for 1700 rows. ${"Please. ".repeat(800)}`;
    const { conversation_id } = await run("turns", input);
    const costs = [0];
    while (costs.length < turns) costs.push(await cpuOf(() => run("turns", input, conversation_id)));
    return costs;
  };
  const steps = (/** @type {number} */ count) => cpuOf(() => run("steps", `${count} steps of 1 call for 1 row`));
  const large = await run("wide", `1 step of 5 calls for ${LARGE} rows`);
  const loads = {
    large_results: () => run("wide", `3 steps of 16 calls for ${LARGE} rows`),
    long_conversation: () => converse(100),
    long_run: () => steps(500),
    reading: async () => once((await open(`/runs/${large.id}`)).resume(), "end"),
  };

  let { wrong } = await measure(stage.ask, { seconds: warm });
  /** @type {Record<string, {alone_ms: number, beside_ms: number}>} */
  const small_run = {};
  for (const [name, load] of Object.entries(loads)) {
    await load();
    const alone = await measure(stage.ask, { seconds: phase / 2, clients: 1 });
    let measuring = true;
    const loading = (async () => {
      while (measuring) await load();
    })();
    const beside = await measure(stage.ask, { seconds: phase, clients: 1 });
    measuring = false;
    await loading;
    wrong += alone.wrong + beside.wrong;
    small_run[name] = { alone_ms: alone.p50_ms, beside_ms: beside.p50_ms };
  }

  const turns = await converse(205);
  const around = (/** @type {number} */ turn) =>
    tenths(Number(turns.slice(turn - 5, turn + 5).toSorted((a, b) => a - b)[5]));
  const turn_cpu_ms = { 10: around(10), 200: around(200) };
  const before = await steps(200);
  const long = await steps(2000);
  const run_cpu_ms = { 200: Math.round((before + (await steps(200))) / 2), 2000: Math.round(long) };

  const rss = resident(stage.orchestrator);
  const stalled = await Promise.all(Array.from({ length: readers }, () => open(`/runs/${large.id}/events`)));
  await sleep(phase * 1000);
  const stalled_readers_mib = resident(stage.orchestrator) - rss;
  for (const reader of stalled) {
    let tail = "";
    for await (const chunk of reader) tail = (tail + chunk).slice(-100);
    if (!/"finished_at":"[^"]+"}\n\n$/.test(tail)) wrong++;
  }
  return {
    wrong,
    small_run,
    turn_cpu_ms,
    run_cpu_ms,
    stalled_readers_mib,
    peak_rss_mib: peakResident(stage.orchestrator),
  };
}

export const heavy = { defaults, play };
