import { count, duration, percent } from "../view/format.js";
import { statusBadge } from "../view/parts.js";

/** @import { Tool } from "../api/types.js" */

/** @param {Tool} tool */
export const liveness = (tool) => statusBadge(tool.live ? "live" : "offline");

/** @param {Tool} tool */
export const traffic = ({ stats }) => ({
  calls: count(stats.calls),
  errors: stats.calls ? percent(stats.error_rate) : "–",
  latency: stats.calls ? duration(stats.mean_ms) : "–",
});
