import { callDetails, callError, callName } from "../calls/call-card.js";
import { html, nothing, repeat } from "../vendor.js";
import { count, duration } from "../view/format.js";
import { icon } from "../view/icons.js";
import { statusBadge, tone } from "../view/parts.js";
import { endOf, spansOf } from "./spans.js";

/** @import { Run } from "../api/types.js" */
/** @import { Span } from "./spans.js" */

/**
 * @param {Run} run
 * @param {Map<string, Run>} children
 */
export function waterfall(run, children) {
  const spans = spansOf(run, children);
  if (!spans.length) return html`<p class="notice">The run has taken no step.</p>`;
  const origin = Date.parse(run.created_at);
  const total = spans.reduce((latest, span) => Math.max(latest, span.end), Math.max(endOf(run), origin + 1)) - origin;

  const severalModels = new Set(spans.flatMap((span) => span.model?.model ?? [])).size > 1;

  // The style is set as a property: the Content-Security-Policy forbids the attribute.
  /** @type {(kind: string, from: number, to: number) => unknown} */
  const bar = (kind, from, to) =>
    html`<span class="bar ${kind}" .style=${`--from: ${(from - origin) / total}; --length: ${(to - from) / total}`}></span>`;

  /** @param {Span} span */
  function row({ depth, step, asked, start, end, model, call }) {
    const indent = `--depth: ${depth}`;
    const took = html`<span class="time">${call && !call.started_at ? "" : duration(end - start)}</span>`;
    if (model) {
      const tokens = `${count(model.input_tokens)} in · ${count(model.output_tokens)} out`;
      return html`<div class="span">
          <span class="label" .style=${indent}>${severalModels ? model.model : "Model"} <small>step ${step}</small></span>
          <span class="track">${bar(model.status === "failed" ? "bad" : "model", start, end)}</span>${took}
          <span class="outcome">${model.status === "succeeded" ? tokens : statusBadge(model.status)}</span>
        </div>
        ${callError(model)}`;
    }
    if (!call) return nothing;
    const waited = call.decided_by || call.status === "awaiting_approval";
    return html`<details>
        <summary class="span">
          <span class="label" .style=${indent}>${icon("open")}${callName(call)}</span>
          <span class="track">
            ${waited ? bar("waiting", asked, start) : nothing}
            ${call.started_at || !waited ? bar(tone(call.status), start, end) : nothing}
          </span>${took}
          <span class="outcome">${statusBadge(call.status)}</span>
        </summary>
        ${callDetails(call)}
      </details>
      ${callError(call)}`;
  }

  return html`<div class="waterfall">
      <div class="span axis" aria-hidden="true">
        <span class="label">Step</span>
        <span class="track"><span>0</span><span>${duration(total / 2)}</span><span>${duration(total)}</span></span>
        <span class="time">Took</span><span class="outcome">Tokens, status</span>
      </div>
      ${repeat(spans, (span) => span.key, row)}
    </div>
    <p class="legend" aria-hidden="true">
      <span class="model">Model</span><span class="good">Tool</span><span class="bad">Failed</span>
      <span class="waiting">Waiting for approval</span>
    </p>`;
}
