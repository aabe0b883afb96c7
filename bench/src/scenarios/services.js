// The start time and memory of each process of the whole stack.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { Client } from "../client.js";
import { tenths } from "../load.js";
import { memoryOfEach } from "../memory.js";
import { psql } from "../psql.js";

/** @typedef {import("../scale.js").Stage} Stage */

const TICKS_PER_SECOND = 100;

/** @param {number} pid */
function ageInSeconds(pid) {
  const fieldsAfterName = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1]?.split(" ");
  const uptime = Number.parseFloat(readFileSync("/proc/uptime", "utf8"));
  return tenths(uptime - Number(fieldsAfterName?.[19]) / TICKS_PER_SECOND);
}

/**
 * A service must pass its readiness check, PostgreSQL must answer a query, and Kafka must take a connection.
 * @param {import("../systems/toolbus.js").Process} started
 * @param {string} database
 */
async function probe({ name, url }, database) {
  if (name === "postgres") return psql(database, "-c", "select");
  const { protocol, hostname, port } = new URL(url);
  if (protocol === "http:") return new Client(url).send("GET", "/q/health/ready");
  const socket = connect(Number(port), hostname);
  await once(socket, "connect").finally(() => socket.destroy());
}

/**
 * The stack starts a successor, which has the machine to itself.
 * @param {Pick<Stage, "workspace" | "local" | "readLocal">} stage
 * @param {import("../systems/toolbus.js").Process} old
 */
export async function timeRestart({ workspace, local, readLocal }, old) {
  // On SIGTERM, PostgreSQL would wait for its clients.
  process.kill(old.pid, old.name === "postgres" ? "SIGINT" : "SIGTERM");
  const successor = await workspace.retry(async () => {
    const current = (await readLocal()).processes.find(({ name }) => name === old.name);
    if (!current || current.pid === old.pid) throw new Error(`${old.name} has not been restarted`);
    return current;
  });
  await workspace.retry(() => probe(successor, local.database));
  return ageInSeconds(successor.pid);
}

/** @param {Stage} stage */
async function play(stage) {
  const memory_mib = memoryOfEach(stage.pids);
  /** @type {Record<string, number>} */
  const restart_s = {};
  // Last first, so that nothing starts while what it needs is away.
  for (const each of stage.local.processes.toReversed()) {
    restart_s[each.name] = await timeRestart(stage, each);
  }
  return { wrong: 0, stack_s: stage.start_s, restart_s, memory_mib };
}

export const services = { defaults: {}, wholeStack: true, play };
