// In a virtual machine, the host may take the cores away. That can halve a figure, and says nothing of the system.
import { readFileSync } from "node:fs";

const STEAL_COLUMN = 7;

function ticks() {
  const columns = (readFileSync("/proc/stat", "utf8").match(/\d+/g) ?? []).slice(0, STEAL_COLUMN + 1).map(Number);
  return { all: columns.reduce((sum, column) => sum + column, 0), stolen: Number(columns[STEAL_COLUMN]) };
}

/** Gives a function that tells what percentage of the cores' time has been taken since. */
export function watchSteal() {
  const before = ticks();
  return () => {
    const now = ticks();
    return (100 * (now.stolen - before.stolen)) / Math.max(1, now.all - before.all);
  };
}
