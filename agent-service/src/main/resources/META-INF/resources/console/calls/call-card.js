import { path } from "../api/client.js";
import { showJson } from "../api/json.js";
import { guard, html, nothing } from "../vendor.js";
import { between } from "../view/format.js";
import { icon } from "../view/icons.js";
import { jsonBlock, statusBadge } from "../view/parts.js";
import { needsDecision } from "./call-status.js";

/** @import { JsonObject, ToolCall } from "../api/types.js" */

const PREVIEW_LENGTH = 200;

/** @param {ToolCall} call */
export const callName = (call) =>
  html`<span class="call-name">${call.service ? html`<span>${call.service}/</span>` : nothing}${call.name}</span>`;

/**
 * One line that opens to the arguments and the result. A call that needs a decision is open, with its form.
 * @param {ToolCall} call
 * @param {(call: ToolCall) => unknown} decisionForm
 */
export function callCard(call, decisionForm, open = false) {
  const held = needsDecision(call);
  return html`<div class="call ${held ? "held" : ""}">
    <details ?open=${open || held}>
      <summary>
        ${icon("open")}${callName(call)}
        <span class="preview">${guard([call.arguments], () => preview(call.arguments))}</span>
        <span class="time">${between(call.started_at, call.finished_at)}</span>
        ${statusBadge(call.status)}
      </summary>
      ${callDetails(call)}
    </details>
    ${callError(call)}${held ? decisionForm(call) : nothing}
  </div>`;
}

/** @param {{error: string | null}} call */
export const callError = (call) => (call.error ? html`<p class="call-error">${call.error}</p>` : nothing);

/** @param {ToolCall} call */
export const callDetails = (call) =>
  html`<div class="call-details">
    <div><h3>Arguments</h3>${jsonBlock(call.arguments)}</div>
    ${call.status === "succeeded" ? html`<div><h3>Result</h3>${jsonBlock(call.output)}</div>` : nothing}
    ${call.decided_by ? html`<p>Decided by ${call.decided_by}</p>` : nothing}
    ${call.child_run_id ? html`<p><a href=${path`#/runs/${call.child_run_id}`}>Open the child run</a></p>` : nothing}
  </div>`;

/** @param {JsonObject} values */
const preview = (values) =>
  Object.entries(values)
    .map(([name, value]) => `${name}: ${showJson(value, 0)}`)
    .join(", ")
    .slice(0, PREVIEW_LENGTH);
