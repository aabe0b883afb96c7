// The memory of other processes, in MiB.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { inJdk } from "./paths.js";

/**
 * @param {number | string} pid
 * @param {string} file
 * @param {string} field
 */
function kibibytes(pid, file, field) {
  const text = readFileSync(`/proc/${pid}/${file}`, "utf8");
  return Number(new RegExp(`^${field}:\\s*(\\d+)`, "m").exec(text)?.[1]);
}

/** @param {number} pid */
export const resident = (pid) => Math.round(kibibytes(pid, "status", "VmRSS") / 1024);

/** @param {number} pid */
export const peakResident = (pid) => Math.round(kibibytes(pid, "status", "VmHWM") / 1024);

/**
 * PostgreSQL's processes share their buffers, which a sum of resident sizes would count many times.
 * @param {number} pid the postmaster's
 */
function proportionalWithChildren(pid) {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
  let total = kibibytes(pid, "smaps_rollup", "Pss");
  for (const child of children) {
    try {
      total += kibibytes(child, "smaps_rollup", "Pss") || 0;
    } catch {
      // A backend or a vacuum worker has ended since the list was read.
    }
  }
  return Math.round(total / 1024);
}

/** @param {Record<string, number>} pids by the name of the process */
export function memoryOfEach(pids) {
  return Object.fromEntries(
    Object.entries(pids).map(([name, pid]) => [name, (name === "postgres" ? proportionalWithChildren : resident)(pid)]),
  );
}

/**
 * What is left after a full collection. A histogram forces one, and reads the same under every collector.
 * @param {number} pid a JVM's
 */
export async function liveHeap(pid) {
  const { stdout } = await promisify(execFile)(inJdk("jcmd"), [`${pid}`, "GC.class_histogram"], { maxBuffer: 2 ** 26 });
  return Math.round(Number(/^Total\s+\d+\s+(\d+)/m.exec(stdout)?.[1]) / 2 ** 20);
}
