import { path } from "../api/client.js";
import { html, repeat } from "../vendor.js";
import { emptyState, pageHeader } from "../view/parts.js";
import { RemoteList } from "../view/remote.js";
import { rememberFilters, typed } from "../view/screen.js";
import { liveness, traffic } from "./health.js";

/** @import { Tool } from "../api/types.js" */

const TYPING_PAUSE_MS = 150;

/** @type {import("../view/screen.js").Page} */
export function toolsPage({ query, signal }) {
  const initial = query.get("q") ?? "";
  const filters = { q: initial };
  /** @type {RemoteList<Tool>} */
  const tools = new RemoteList("/v1/tools", filters).poll(10_000, signal);
  let typing = 0;

  /** @param {Event} event */
  function search(event) {
    filters.q = typed(event).trim();
    clearTimeout(typing);
    typing = setTimeout(() => {
      if (signal.aborted) return;
      rememberFilters(filters);
      tools.restart();
    }, TYPING_PAUSE_MS);
  }

  const none = () =>
    filters.q
      ? emptyState("tools", "No tools match", "Say what the tool should do, in other words.")
      : emptyState(
          "tools",
          "No tools yet",
          "A service's tools appear here when it starts or is shared with your team.",
        );

  return () =>
    html`<div class="page">
      ${pageHeader(
        "Tools",
        "What agents can call. Figures cover the last seven days.",
        html`<input type="search" aria-label="Search tools" placeholder="Search by what it does" .value=${initial} @input=${search}>`,
      )}
      ${tools.show(({ items }) => (items.length ? table(items) : none()))}${tools.moreButton()}
    </div>`;
}

/** @param {Tool[]} tools */
const table = (tools) =>
  html`<table class="list">
    <thead><tr>
      <th>Tool</th><th>Status</th><th class="wide">Owner</th><th class="number wide">Version</th>
      <th class="number">Calls</th><th class="number">Errors</th><th class="number">Mean latency</th>
    </tr></thead>
    <tbody>${repeat(tools, (tool) => `${tool.service}/${tool.name}`, row)}</tbody>
  </table>`;

/** @param {Tool} tool */
function row(tool) {
  const { calls, errors, latency } = traffic(tool);
  return html`<tr>
    <td class="main">
      <a class="call-name" href=${path`#/tools/${tool.service}/${tool.name}`}><span>${tool.service}/</span>${tool.name}</a>
      <p dir="auto">${tool.description}</p>
    </td>
    <td>${liveness(tool)}</td>
    <td class="wide">${tool.team}</td>
    <td class="number wide">${tool.version}</td>
    <td class="number" data-label="Calls">${calls}</td>
    <td class="number" data-label="Errors">${errors}</td>
    <td class="number" data-label="Mean">${latency}</td>
  </tr>`;
}
