import { list, path } from "../api/client.js";
import { html, repeat } from "../vendor.js";
import { between, words } from "../view/format.js";
import { emptyState, pageHeader, statusBadge, timeAgo } from "../view/parts.js";
import { Remote, RemoteList } from "../view/remote.js";
import { rememberFilters, typed } from "../view/screen.js";

/** @import { Agent, RunSummary } from "../api/types.js" */

const STATUSES = ["queued", "running", "awaiting_approval", "completed", "failed", "cancelled"];

/** @type {import("../view/screen.js").Page} */
export function runsPage({ query, signal }) {
  const filters = { agent: query.get("agent") ?? "", status: query.get("status") ?? "" };
  /** @type {RemoteList<RunSummary>} */
  const runs = new RemoteList("/v1/runs", filters).poll(3000, signal);
  /** @type {Remote<{items: Agent[]}>} */
  const agents = new Remote(() => list("/v1/agents"));

  /**
   * @param {keyof typeof filters} name
   * @param {string[]} values
   * @param {(value: string) => string} label
   */
  function filter(name, values, label) {
    const change = (/** @type {Event} */ event) => {
      filters[name] = typed(event);
      rememberFilters(filters);
      runs.restart();
    };
    const option = (/** @type {string} */ value) =>
      html`<option value=${value} ?selected=${value === filters[name]}>${value ? label(value) : `Any ${name}`}</option>`;
    const choices = [...new Set(["", ...values, filters[name]])];
    return html`<select aria-label=${words(name)} @change=${change}>${repeat(choices, String, option)}</select>`;
  }

  const none = () =>
    filters.agent || filters.status
      ? emptyState("runs", "No runs match", "Try another agent or status.")
      : emptyState(
          "runs",
          "No runs yet",
          html`<a href="#/chat">Start a chat</a> or call the API, and they appear here.`,
        );

  return () => {
    const names = agents.value?.items.map(({ name }) => name) ?? [];
    return html`<div class="page">
      ${pageHeader("Runs", "Every run, newest first.", [filter("agent", names, String), filter("status", STATUSES, words)])}
      ${runs.show(({ items }) => (items.length ? table(items) : none()))}${runs.moreButton()}
    </div>`;
  };
}

/** @param {RunSummary[]} runs */
const table = (runs) =>
  html`<table class="list">
    <thead><tr>
      <th>Input</th><th>Status</th><th>Agent</th><th class="wide">Team</th><th class="number">Took</th><th class="number">Started</th>
    </tr></thead>
    <tbody>${repeat(runs, (run) => run.id, row)}</tbody>
  </table>`;

/** @param {RunSummary} run */
const row = (run) =>
  html`<tr>
    <td class="main"><a href=${path`#/runs/${run.id}`} dir="auto">${run.input || "Direct tool call"}</a></td>
    <td>${statusBadge(run.status)}</td>
    <td>${run.agent}</td>
    <td class="wide">${run.team}</td>
    <td class="number">${between(run.created_at, run.finished_at)}</td>
    <td class="number">${timeAgo(run.created_at)}</td>
  </tr>`;
