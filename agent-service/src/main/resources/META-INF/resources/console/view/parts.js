import { showJson } from "../api/json.js";
import { guard, html, nothing } from "../vendor.js";
import { ago, words } from "./format.js";
import { icon } from "./icons.js";

/** @type {Record<string, string>} */
const TONES = {
  completed: "good",
  succeeded: "good",
  live: "good",
  running: "busy",
  pending: "busy",
  awaiting_approval: "warn",
  unknown: "warn",
  failed: "bad",
  invalid: "bad",
  timed_out: "bad",
};

/** @param {string} status */
export const tone = (status) => TONES[status] ?? "plain";

/** @param {string} status */
export const statusBadge = (status) => html`<span class="status ${tone(status)}">${words(status)}</span>`;

/** @param {string} time */
export const timeAgo = (time) =>
  html`<time datetime=${time} title=${new Date(time).toLocaleString()}>${ago(time)}</time>`;

/** @param {unknown} value */
export const jsonBlock = (value) => html`<pre class="json" tabindex="0">${guard([value], () => showJson(value))}</pre>`;

/**
 * @param {{message: string} | undefined} problem
 * @param {() => void} [retry]
 */
export function problemNotice(problem, retry) {
  if (!problem) return nothing;
  return html`<div class="notice bad" role="alert">
    <span>${problem.message}</span>${retry ? html`<button @click=${retry}>Try again</button>` : nothing}
  </div>`;
}

/**
 * @param {import("./icons.js").IconName} picture
 * @param {string} title
 * @param {unknown} hint
 */
export const emptyState = (picture, title, hint) =>
  html`<div class="empty">${icon(picture)}<h2>${title}</h2><p>${hint}</p></div>`;

/**
 * @param {unknown} title
 * @param {unknown} subtitle
 * @param {unknown} [actions]
 */
export const pageHeader = (title, subtitle, actions = nothing) =>
  html`<header class="page-header">
    <div><h1>${title}</h1><p>${subtitle}</p></div>
    <div class="actions">${actions}</div>
  </header>`;

/**
 * @param {string} label
 * @param {string} address
 */
export const backLink = (label, address) => html`<a class="back" href=${address}>${icon("open")}${label}</a>`;

/** @param {Record<string, unknown>} figures */
export const figureRow = (figures) =>
  html`<dl class="figures">
    ${Object.entries(figures).map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}
  </dl>`;
