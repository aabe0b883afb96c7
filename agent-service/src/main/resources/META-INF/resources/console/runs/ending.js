import { html, nothing } from "../vendor.js";
import { problemNotice } from "../view/parts.js";

/** @type {Record<string, string | undefined>} */
const LIMITS = {
  max_steps: "The agent reached its limit of steps",
  max_total_tokens: "The agent reached its limit of tokens",
  max_cost: "The agent reached its limit of cost",
  length: "The model reached its limit of tokens for one reply",
  content_filter: "The model refused, or a content filter stopped it",
  timeout: "The agent ran out of time",
  repeating: "The agent kept repeating the same calls",
};

/**
 * Says why a run ended, unless it ended with its answer.
 * @param {import("../api/types.js").Run} run
 */
export function endingNotice(run) {
  if (run.status === "failed") return problemNotice({ message: run.error ?? "The run failed." });
  if (run.status === "cancelled") return html`<p class="notice">The run was stopped.</p>`;
  const limit = LIMITS[run.exit_reason ?? ""];
  return limit ? html`<p class="notice warn">${limit}, so its answer may be incomplete.</p>` : nothing;
}
