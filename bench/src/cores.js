// How the machine's cores were used. In a virtual machine the host may take them away, which says nothing of a system.
import { readdirSync, readFileSync } from "node:fs";

const COLUMNS = { idle: 3, ioWait: 4, steal: 7 };

function ticks() {
  const columns = (readFileSync("/proc/stat", "utf8").match(/\d+/g) ?? []).slice(0, COLUMNS.steal + 1).map(Number);
  const all = columns.reduce((sum, column) => sum + column, 0);
  const stolen = Number(columns[COLUMNS.steal]);
  return { all, stolen, busy: all - stolen - Number(columns[COLUMNS.idle]) - Number(columns[COLUMNS.ioWait]) };
}

/** Gives a function that tells what percentages of the cores' time have been used here, and taken, since. */
export function watchCores() {
  const before = ticks();
  return () => {
    const now = ticks();
    const percent = 100 / Math.max(1, now.all - before.all);
    return { busy: percent * (now.busy - before.busy), stolen: percent * (now.stolen - before.stolen) };
  };
}

/** @param {number} pid a JVM's. Its compilers are left out, since their work is for the past and not for the load */
export function cpuMilliseconds(pid) {
  let nanoseconds = 0;
  for (const thread of readdirSync(`/proc/${pid}/task`)) {
    const read = (/** @type {string} */ file) => readFileSync(`/proc/${pid}/task/${thread}/${file}`, "utf8");
    try {
      if (!read("comm").includes("Compiler")) nanoseconds += Number.parseInt(read("schedstat"), 10);
    } catch {
      // The thread has ended since the list was read.
    }
  }
  return nanoseconds / 1e6;
}
