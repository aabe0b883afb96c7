const RELATIVE = new Intl.RelativeTimeFormat("en", { style: "short" });
const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** @param {number} ms */
export function duration(ms) {
  if (ms < 999.5) return `${Math.max(0, Math.round(ms))} ms`;
  if (ms < MINUTE) return `${Number((ms / 1000).toPrecision(3))} s`;
  if (ms < HOUR) return `${Math.floor(ms / MINUTE)} min ${Math.floor((ms % MINUTE) / 1000)} s`;
  return `${Math.floor(ms / HOUR)} h ${Math.floor((ms % HOUR) / MINUTE)} min`;
}

/**
 * Empty unless both ends are known.
 * @param {string | null} from
 * @param {string | null} to
 */
export const between = (from, to) => (from && to ? duration(Date.parse(to) - Date.parse(from)) : "");

/** @param {string} time */
export function ago(time, now = Date.now()) {
  const passed = now - Date.parse(time);
  if (passed < MINUTE) return "just now";
  if (passed < HOUR) return RELATIVE.format(-Math.floor(passed / MINUTE), "minute");
  if (passed < DAY) return RELATIVE.format(-Math.floor(passed / HOUR), "hour");
  return RELATIVE.format(-Math.floor(passed / DAY), "day");
}

/** @param {number} value */
export const count = (value) => value.toLocaleString("en");

/**
 * @param {number} value
 * @param {string} noun
 */
export const plural = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

/** @param {number} share */
export const percent = (share) => (share > 0 && share < 0.001 ? "<0.1%" : `${Number((share * 100).toFixed(1))}%`);

/**
 * `awaiting_approval` becomes `Awaiting approval`.
 * @param {string} name
 */
export const words = (name) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
