import { path } from "../api/client.js";
import { callCard } from "../calls/call-card.js";
import { isOpen } from "../calls/call-status.js";
import { endingNotice } from "../runs/ending.js";
import { html, nothing, repeat } from "../vendor.js";
import { duration, plural } from "../view/format.js";
import { markdown } from "../view/markdown.js";

/** @import { Run } from "../api/types.js" */
/** @import { Decisions } from "../calls/decisions.js" */
/** @import { Transcript } from "./transcript.js" */

/**
 * @param {Transcript} turn
 * @param {Decisions} decisions
 */
export function turnView(turn, decisions) {
  const forms = decisions.formsOf(turn.runId);
  return html`<article class="turn" aria-busy=${!turn.ended && !turn.awaitsDecision}>
    <p class="said" dir="auto">${turn.input}</p>
    ${repeat(
      turn.draft ? [...turn.parts, turn.draft] : turn.parts,
      (part, index) => (typeof part === "string" ? index : part.id),
      (part) => (typeof part === "string" ? markdown(part) : callCard(part, forms)),
    )}
    ${turn.ended ? ending(turn.ended) : progress(turn)}
  </article>`;
}

/** @param {Transcript} turn */
function progress(turn) {
  if (turn.disconnected) return html`<p class="progress">Reconnecting. The run goes on meanwhile…</p>`;
  if (turn.preparing) return html`<p class="progress">Preparing a call to ${turn.preparing}…</p>`;
  return turn.draft || turn.calls.some(isOpen) ? nothing : html`<p class="progress">Thinking…</p>`;
}

/** @param {Run} run */
const ending = (run) =>
  html`${run.exit_reason?.startsWith("tool:") && run.output ? markdown(run.output) : nothing}${endingNotice(run)}
    <footer>
      ${duration(run.usage.total_ms)} · ${plural(run.usage.input_tokens + run.usage.output_tokens, "token")} ·
      <a href=${path`#/runs/${run.id}`}>View run</a>
    </footer>`;
